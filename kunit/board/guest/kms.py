# SPDX-License-Identifier: GPL-2.0-only
"""A small client of the board's one display, through libdrm."""

import ctypes
import mmap
import os
from ctypes import POINTER, Structure, byref, c_char, c_int, c_uint16, c_uint32, c_uint64, c_void_p
from typing import Any

CLIENT_CAP_ATOMIC = 3
OBJECT_PLANE = 0xeeeeeeee
PAGE_FLIP_EVENT, ATOMIC_NONBLOCK = 0x001, 0x200
EVENT_SIZE = 32


class Resources(Structure):
    _fields_ = [("count_fbs", c_int), ("fbs", c_void_p), ("count_crtcs", c_int),
                ("crtcs", POINTER(c_uint32)), ("count_connectors", c_int),
                ("connectors", POINTER(c_uint32))]


class Mode(Structure):
    _fields_ = [("clock", c_uint32), ("horizontal", c_uint16 * 5), ("vertical", c_uint16 * 5)]


class Connector(Structure):
    _fields_ = [("unused", c_uint32 * 8), ("count_modes", c_int), ("modes", POINTER(Mode))]


class Ids(Structure):
    """The start of a list of planes, or of properties."""
    _fields_ = [("count", c_uint32), ("ids", POINTER(c_uint32))]


class Property(Structure):
    _fields_ = [("id", c_uint32), ("flags", c_uint32), ("name", c_char * 32)]


class Crtc(Structure):
    _fields_ = [("id", c_uint32), ("fb", c_uint32)]


class Framebuffer(Structure):
    _fields_ = [(name, c_uint32)
                for name in ("id", "width", "height", "pitch", "bpp", "depth", "handle")]


LIBDRM = ctypes.CDLL("libdrm.so.2", use_errno=True)
LIBDRM.drmModeAtomicAlloc.restype = c_void_p


class Card:
    def __init__(self) -> None:
        self.fd = os.open("/dev/dri/card0", os.O_RDWR)
        self.call("drmSetClientCap", c_uint64(CLIENT_CAP_ATOMIC), c_uint64(1))
        resources = self.get(Resources, "drmModeGetResources")
        self.crtc, self.connector = resources.crtcs[0], resources.connectors[0]
        self.plane = self.get(Ids, "drmModeGetPlaneResources").ids[0]
        names = self.get(Ids, "drmModeObjectGetProperties", self.plane, c_uint32(OBJECT_PLANE))
        self.fb_property = next(id for id in names.ids[:names.count]
                                if self.get(Property, "drmModeGetProperty", id).name == b"FB_ID")

    def close(self) -> None:
        os.close(self.fd)

    def call(self, function: str, *arguments: Any) -> None:
        if getattr(LIBDRM, function)(self.fd, *arguments):
            raise OSError(ctypes.get_errno(), f"{function} failed")

    def get(self, kind: type[Structure], function: str, *arguments: Any) -> Any:
        getattr(LIBDRM, function).restype = POINTER(kind)
        if not (result := getattr(LIBDRM, function)(self.fd, *arguments)):
            raise OSError(ctypes.get_errno(), f"{function} failed")
        return result.contents

    def map(self, handle: int, size: int) -> mmap.mmap:
        offset = c_uint64()
        self.call("drmModeMapDumbBuffer", handle, byref(offset))
        return mmap.mmap(self.fd, size, offset=offset.value)

    def mode(self) -> Any:
        return self.get(Connector, "drmModeGetConnector", self.connector).modes.contents

    def new_buffer(self) -> tuple[int, mmap.mmap]:
        """A black framebuffer in XRGB8888 that fills the screen, and its pixels."""
        mode = self.mode()
        width, height = mode.horizontal[0], mode.vertical[0]
        handle, pitch, size, fb = c_uint32(), c_uint32(), c_uint64(), c_uint32()
        self.call("drmModeCreateDumbBuffer", width, height, 32, 0, byref(handle), byref(pitch),
                  byref(size))
        self.call("drmModeAddFB", width, height, 24, 32, pitch, handle, byref(fb))
        return fb.value, self.map(handle.value, pitch.value * height)

    def light(self, fb: int) -> None:
        self.call("drmModeSetCrtc", self.crtc, fb, 0, 0, byref(c_uint32(self.connector)), 1,
                  byref(self.mode()))

    def flip(self, fb: int, blocking: bool = False) -> None:
        """An atomic commit without damage clips. Returns when the flip is done."""
        request = c_void_p(LIBDRM.drmModeAtomicAlloc())
        LIBDRM.drmModeAtomicAddProperty(request, self.plane, self.fb_property, c_uint64(fb))
        self.call("drmModeAtomicCommit", request,
                  0 if blocking else PAGE_FLIP_EVENT | ATOMIC_NONBLOCK, None)
        LIBDRM.drmModeAtomicFree(request)
        if not blocking:
            os.read(self.fd, EVENT_SIZE)

    def mark_damage(self, fb: int, box: tuple[int, int, int, int]) -> None:
        self.call("drmModeDirtyFB", fb, (c_uint16 * 4)(*box), 1)

    def shown_pixels(self) -> tuple[int, bytes]:
        """The size of a pixel in the framebuffer that is on the screen, and its rows. For root."""
        fb = self.get(Framebuffer, "drmModeGetFB", self.get(Crtc, "drmModeGetCrtc", self.crtc).fb)
        size = fb.bpp // 8
        with self.map(fb.handle, fb.pitch * fb.height) as pixels:
            return size, b"".join(pixels[start:start + fb.width * size]
                                  for start in range(0, len(pixels), fb.pitch))
