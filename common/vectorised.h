/* Marks a function whose loops are worth vector instructions: it is built twice, and the loader
 * picks AVX2 where the processor has it. The sanitizers start too late for that choice. */
#pragma once

#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__) &&                 \
    !defined(__SANITIZE_ADDRESS__)
#define QC_VECTORISED                                                                              \
    __attribute__((target_clones("arch=x86-64-v3", "default"),                                     \
                   optimize("O3", "associative-math", "no-signed-zeros", "no-trapping-math",       \
                            "finite-math-only", "fp-contract=fast")))
#else
#define QC_VECTORISED
#endif
