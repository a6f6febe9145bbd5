#define PIXMAN_VERSION_ENCODE(major, minor, micro) ((major)*10000 + (minor)*100 + (micro))
#define PIXMAN_VERSION PIXMAN_VERSION_ENCODE(0, 44, 0)
#define PIXMAN_VERSION_STRING "0.44.0"
#define PIXMAN_API
