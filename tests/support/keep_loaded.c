// Preloaded under the sanitizers, so that a leak in a driver can still be told from ours when the process
// ends.
#include <dlfcn.h>

int dlclose(void *handle) {
    (void)handle;
    return 0;
}
