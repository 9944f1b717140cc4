/* Lets glibc's elf.h serve for checking the sources for Windows, without its libraries. */
