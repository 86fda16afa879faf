#define TWO 2
#define HAS defined(TWO)
#if TWO * 3 == 6 && defined TWO && !defined(THREE) && HAS && unknown == 0
one
#else
don't
#endif

#if -1 < 0u || 0x7FFFFFFF + 1 < 0 || (0 && 1 / 0) || -7 / 2 != -3 || 'a' != 97
no
#elif 0
#  if garbage(
#  else
#    error no
#  endif
#elif (1 ? -1 : 0u) > 0 && 1 << 40 > 0
two
#elif 1 / 0
no
#endif

#pragma push_macro("TWO")
#undef TWO
#ifndef TWO
TWO
#endif
#pragma pop_macro("TWO")
# /* a null directive */
#line 100 "other.c"
TWO __LINE__ __FILE__
