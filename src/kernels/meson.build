kernel_sources = files('dispatch.c', 'portable.c', 'portable_single.c')

# These let loops vectorise. Neither links OpenMP, nor changes how NaN and infinity behave.
# The last keeps clang quiet where it cannot, as under a sanitizer.
kernel_arguments = cc.get_supported_arguments('-fopenmp-simd', '-fno-math-errno', '-Wno-pass-failed')

if host_machine.cpu_family() == 'x86_64' and cc.links('''
    #include <immintrin.h>
    __attribute__((target("avx2,fma"))) void twice(__m256d *v) { *v = 2 * *v; }
    int main(void) { return __builtin_cpu_supports("avx2"); }''', name: 'AVX2 at run time')
  kernel_sources += files('avx2_matrices.c', 'avx2_modes.c', 'avx2_single.c')
  kernel_arguments += '-DDS_HAVE_AVX2'
endif
