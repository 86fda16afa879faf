/* Assertions. There is no include guard: each inclusion looks at NDEBUG afresh. */
#undef assert
#ifdef NDEBUG
#define assert(condition) ((void)0)
#else
#define assert(condition) \
    ((condition) ? (void)0 : __builtin_hirc_fail("assertion failed: " #condition))
#endif

#undef static_assert
#define static_assert _Static_assert
