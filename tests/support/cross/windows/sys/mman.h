/* Anonymous pages, as the tests forbid them. <windows.h> would take names that they use. */
#ifndef TESTS_CROSS_MMAN_H
#define TESTS_CROSS_MMAN_H

#include <stddef.h>

void *VirtualAlloc(void *address, size_t bytes, unsigned long how, unsigned long access);
int VirtualProtect(void *address, size_t bytes, unsigned long access, unsigned long *former);
int VirtualFree(void *address, size_t bytes, unsigned long how);

enum { MEM_COMMIT = 0x1000, MEM_RESERVE = 0x2000, MEM_RELEASE = 0x8000 };
/* PAGE_NOACCESS, and PAGE_READWRITE for the only other access that is asked for. */
enum { PROT_NONE = 1, PROT_READ = 4, PROT_WRITE = 4 };

#define MAP_FAILED NULL
#define sysconf(page_size) 4096
#define mmap(address, bytes, access, flags, file, offset)                                          \
    VirtualAlloc(address, bytes, MEM_RESERVE | MEM_COMMIT, access)
#define mprotect(address, bytes, access)                                                           \
    (VirtualProtect(address, bytes, access, &(unsigned long){0}) - 1)
#define munmap(address, bytes) VirtualFree(address, 0, MEM_RELEASE)

#endif
