# SPDX-License-Identifier: MIT
"""Contexts opened with plain ctypes, for the scripts of test_module.py."""

import ctypes
from ctypes import c_char_p, c_int, c_void_p, byref

GL_RGBA, GL_UNSIGNED_BYTE, GL_RENDERER = 0x1908, 0x1401, 0x1F01
EGL_NONE, EGL_PLATFORM_SURFACELESS = 0x3038, 0x31DD
EGL_OPENGL_ES_API, EGL_OPENGL_API = 0x30A0, 0x30A2
EGL_CONTEXT_MAJOR_VERSION = 0x3098
GLX_RGBA_TYPE, GLX_PBUFFER_HEIGHT, GLX_PBUFFER_WIDTH = 0x8014, 0x8040, 0x8041
SIDE = 64
pixels = ctypes.create_string_buffer(SIDE * SIDE * 4)


def pointer(function, *arguments):
    function.restype = c_void_p
    result = function(*arguments)
    assert result, f'{function.__name__} failed'
    return c_void_p(result)


def integers(*values):
    return (c_int * len(values))(*values)


def renderer(proc_address):
    """The first word of GL_RENDERER."""
    address = pointer(proc_address, b'glGetString').value
    name = ctypes.CFUNCTYPE(c_char_p, c_int)(address)(GL_RENDERER)
    return name.split()[0].decode()


def osmesa(name='libOSMesa.so.8'):
    library = ctypes.CDLL(name)
    context = pointer(library.OSMesaCreateContextExt, GL_RGBA, 24, 8, 0, None)
    assert library.OSMesaMakeCurrent(context, pixels, GL_UNSIGNED_BYTE, SIDE,
                                     SIDE)
    return renderer(library.OSMesaGetProcAddress)


def egl(name='libEGL.so.1', api=EGL_OPENGL_API):
    library = ctypes.CDLL(name)
    display = pointer(library.eglGetPlatformDisplay, EGL_PLATFORM_SURFACELESS,
                      None, None)
    assert library.eglInitialize(display, None, None)
    assert library.eglBindAPI(api)
    context = pointer(library.eglCreateContext, display, None, None,
                      integers(EGL_CONTEXT_MAJOR_VERSION, 2, EGL_NONE))
    assert library.eglMakeCurrent(display, None, None, context)
    return renderer(library.eglGetProcAddress)


def gles():
    egl(api=EGL_OPENGL_ES_API)
    get_string = ctypes.CDLL('libGLESv2.so.2').glGetString
    get_string.restype = c_char_p
    return get_string(GL_RENDERER).split()[0].decode()


def glx():
    library = ctypes.CDLL('libGL.so.1')
    display = pointer(ctypes.CDLL('libX11.so.6').XOpenDisplay, None)
    configs = pointer(library.glXChooseFBConfig, display, 0, integers(0),
                      byref(c_int()))
    config = c_void_p.from_address(configs.value)
    surface = pointer(library.glXCreatePbuffer, display, config, integers(
        GLX_PBUFFER_WIDTH, SIDE, GLX_PBUFFER_HEIGHT, SIDE, 0))
    context = pointer(library.glXCreateNewContext, display, config,
                      GLX_RGBA_TYPE, None, True)
    assert library.glXMakeCurrent(display, surface, context)
    return renderer(library.glXGetProcAddressARB)


def both(_=None):
    return f'{osmesa("libOSMesa.so")} {egl()}'
