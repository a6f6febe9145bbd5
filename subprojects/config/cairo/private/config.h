/* What cairo may count on in every target. */
#define _GNU_SOURCE 1
#define HAVE_CXX11_ATOMIC_PRIMITIVES 1
#define HAVE_STDINT_H 1
#define HAVE_UINT64_T 1
#define HAVE___UINT128_T 1
#define SIZEOF_INT __SIZEOF_INT__
#define SIZEOF_LONG __SIZEOF_LONG__
#define SIZEOF_LONG_LONG __SIZEOF_LONG_LONG__
#define SIZEOF_VOID_P __SIZEOF_POINTER__
#ifndef _WIN32
#define CAIRO_HAS_PTHREAD 1
#define HAVE_CTIME_R 1
#define HAVE_GMTIME_R 1
#define HAVE_LOCALTIME_R 1
#define HAVE_STRNDUP 1
#define HAVE_UNISTD_H 1
#endif
