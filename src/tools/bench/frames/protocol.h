/* SPDX-License-Identifier: MIT */

/* A frame whose library makes its own context is a program:
 *
 *    frame-NAME VARIANT WIDTH HEIGHT [FILE]
 *
 * Given a file, it draws two frames and leaves the picture there. Otherwise its
 * standard input is a socket. It sends a px_greeting, and answers each int32_t:
 * a count, with a double that is the mean milliseconds of as many frames; and
 * PX_SEND_PICTURE, with the picture. That is gap-free RGB bytes, top row first.
 *
 * protocol.py is the same for Python.
 */

#ifndef PX_BENCH_PROTOCOL_H
#define PX_BENCH_PROTOCOL_H

#define PX_SEND_PICTURE 0

struct px_greeting {
   char renderer[256], version[256];
};

#endif
