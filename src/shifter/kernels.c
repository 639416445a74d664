#include "shifter/kernels.h"

int available_kernels(const Kernels *list[KERNEL_KINDS])
{
    int count = 0;
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2"))
        list[count++] = &avx2_kernels;
    if (__builtin_cpu_supports("ssse3"))
        list[count++] = &vector_kernels;
#elif HAS_VECTOR_KERNELS
    list[count++] = &vector_kernels;
#endif
    list[count++] = &portable_kernels;
    return count;
}
