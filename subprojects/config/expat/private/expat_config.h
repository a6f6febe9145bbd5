/* No XML_DTD: Platen reads no document type. */
#define BYTEORDER 1234
#define XML_NS 1
#define XML_STATIC 1
#ifndef _WIN32
#define XML_DEV_URANDOM 1
#endif
