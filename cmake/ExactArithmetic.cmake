# Results are the same everywhere only if the compiler keeps to IEEE arithmetic as written. A parent
# project or CFLAGS can ask for -ffast-math in a dozen ways, and some come after a target's own
# options. So these flags go at the very end of each command, where they override all of them.

# A fused multiply-add would round differently from one CPU to the next.
set(exact_compile "-fno-fast-math -ffp-contract=off -fno-math-errno")
if(CMAKE_C_COMPILER_ID STREQUAL "GNU")
  string(APPEND exact_compile " -fno-single-precision-constant")
  if(CMAKE_C_COMPILER_VERSION VERSION_GREATER_EQUAL 10)
    string(APPEND exact_compile " -fno-allow-store-data-races") # the rest of -Ofast
  endif()
  if(targets_x86_64 AND CMAKE_SIZEOF_VOID_P EQUAL 8)
    string(APPEND exact_compile " -mfpmath=sse") # the x87 unit rounds twice
  endif()
else()
  # Clang warns when -fno-fast-math overrides a contraction, and -Ofast assumes flushed subnormals.
  string(PREPEND exact_compile "-ffp-contract=off ")
  string(APPEND exact_compile " -fdenormal-fp-math=ieee")
endif()

# Linking with fast math adds crtfastmath.o, which turns on flush-to-zero for the whole process.
# Only a later -O cancels -Ofast there.
set(exact_link "-fno-fast-math -fno-unsafe-math-optimizations -O2")

foreach(language IN ITEMS C CXX)
  string(APPEND CMAKE_${language}_COMPILE_OBJECT " ${exact_compile}")
  string(APPEND CMAKE_${language}_STANDARD_LIBRARIES " ${exact_link}")
endforeach()
