/* No XML_DTD and no entities: Platen reads no document type. */
#define BYTEORDER 1234
#define XML_CONTEXT_BYTES 0
#define XML_GE 0
#define XML_NS 1
#define XML_STATIC 1
#ifndef _WIN32
#define XML_DEV_URANDOM 1
#endif
