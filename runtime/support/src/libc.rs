//! The built-in headers and the source files of the C library.

/// A header, or a source file of the library.
#[derive(Debug)]
pub struct File {
    pub name: &'static str,
    pub text: &'static str,
}

impl File {
    /// The headers that it includes before anything else, which nothing of its own can change.
    pub fn includes(&self) -> impl Iterator<Item = &'static File> {
        let directives = self.text.lines().filter(|line| line.starts_with('#'));
        directives.map_while(|line| header(line.strip_prefix("#include <")?.strip_suffix('>')?))
    }
}

macro_rules! file_in {
    ($folder:literal, $name:literal) => {
        File { name: $name, text: include_str!(concat!($folder, $name)) }
    };
}

macro_rules! headers {
    ($($name:literal)*) => { &[$(file_in!("../include/", $name)),*] };
}

macro_rules! units {
    ($($name:literal: $($symbol:ident)*;)*) => {
        &[$((file_in!("../libc/", $name), &[$(stringify!($symbol)),*])),*]
    };
}

/// The header of the functions that a program may call without declaring them.
pub const EXTRAS: &str = "hirc/extras.h";

const HEADERS: &[File] = headers! {
    "assert.h" "conio.h" "ctype.h" "errno.h" "float.h" "inttypes.h" "iso646.h" "limits.h" "malloc.h"
    "math.h" "memory.h" "stdalign.h" "stdarg.h" "stdbool.h" "stddef.h" "stdint.h" "stdio.h"
    "stdlib.h" "stdnoreturn.h" "string.h" "strings.h" "time.h" "wchar.h" "cassert" "cctype" "cerrno"
    "cfloat" "cinttypes" "climits" "cmath" "cstdarg" "cstddef" "cstdint" "cstdio" "cstdlib"
    "cstring" "ctime" "iostream" "__hirc.h" "hirc/bits.h" "hirc/check.h" "hirc/decimal.h"
    "hirc/foreign.h" "hirc/format.h" "hirc/pair.h" "hirc/scan.h" "hirc/stream.h" "hirc/widest.h"
    "mars.h" "locale.h" "setjmp.h" "signal.h" "hirc/process.h"
    "fcntl.h" "hirc/extras.h" "sys/param.h" "sys/stat.h" "sys/time.h" "sys/types.h" "unistd.h"
    "wctype.h"
    "bits/stdc++.h" "hirc/cpp.h" "hirc/ios.h" "hirc/templates.hpp" "complex.h"
};

/// The headers of C++ for which `iostream` stands.
const CPP_HEADERS: &str = "algorithm any array atomic bitset chrono codecvt complex \
    condition_variable deque exception filesystem forward_list fstream functional future \
    initializer_list iomanip ios iosfwd istream iterator limits list locale map memory mutex new \
    numeric optional ostream queue random ratio regex set sstream stack stdexcept streambuf string \
    string_view system_error thread tuple type_traits typeinfo unordered_map unordered_set utility \
    valarray variant vector";

/// Each source file, with the external names that it defines.
const UNITS: &[(File, &[&str])] = units! {
    "angle.c": atan2 atan asin acos;
    "atexit.c": atexit __hirc_run_exit_handlers;
    "atoi.c": atoi atol;
    "bits.c": __hirc_bits_popcount __hirc_bits_clz __hirc_bits_ctz __hirc_bits_parity ffs
        __hirc_bits_popcountll __hirc_bits_clzll __hirc_bits_ctzll __hirc_bits_parityll
        __hirc_bits_bswap16 __hirc_bits_bswap32 __hirc_bits_bswap64;
    "calendar.c": gmtime_r gmtime localtime mktime strftime asctime ctime;
    "clock.c": time clock difftime;
    "command_line.c": __hirc_command_line;
    "complex.c": creal cimag cabs carg conj clog __hirc_complex_divide cexp cpow csqrt csinh ccosh
        ctanh csin ccos ctan;
    "console.c": __hirc_input_ended getchar getch gets putchar puts;
    "conversion.c": __hirc_parse_count __hirc_parse_length __hirc_store_integer;
    "ctype.c": isascii isdigit islower isupper isprint isgraph isalpha isalnum isxdigit isblank
        isspace iscntrl ispunct tolower toupper;
    "decimal.c": __hirc_decimal_trim __hirc_decimal_load __hirc_decimal_scale __hirc_decimal_round;
    "descriptor.c": open creat access close read write lseek isatty unlink fileno _exit;
    "digits.c": __hirc_digits __hirc_put_unsigned __hirc_put_ullong __hirc_put_llong;
    "errno.c": errno strerror perror;
    "exponential.c": __hirc_exp __hirc_expm1 exp exp2 expm1 __hirc_log __hirc_log1p log log2 log10
        log1p pow cbrt;
    "file.c": fopen freopen fclose ftell fseek rewind fgetpos fsetpos;
    "file_names.c": remove rename tmpnam tmpfile;
    "fine_clock.c": clock_gettime timespec_get gettimeofday;
    "fill.c": __hirc_fill;
    "float_parts.c": isfinite isnan isinf signbit __hirc_classify fabs copysign frexp ldexp scalbn
        nextafter fmin fmax fdim sqrt;
    "format_double.c": __hirc_format_double;
    "format_integer.c": __hirc_format_integer;
    "glibc.c": __ctype_b_loc __ctype_tolower_loc __ctype_toupper_loc __errno_location __assert_fail
        stpcpy bcmp;
    "hyperbolic.c": sinh cosh tanh asinh acosh atanh;
    "integer.c": abs labs llabs div ldiv lldiv;
    "ios.c": __hirc_cin __hirc_cout __hirc_cerr __hirc_clog __hirc_stream_works __hirc_stream_good
        __hirc_stream_eof __hirc_stream_fail __hirc_stream_bad __hirc_stream_rdstate
        __hirc_stream_setstate __hirc_stream_clear __hirc_stream_flags __hirc_stream_setf
        __hirc_stream_setiosflags __hirc_stream_resetiosflags __hirc_stream_setbase
        __hirc_stream_width __hirc_stream_setw __hirc_stream_precision __hirc_stream_setprecision
        __hirc_stream_fill __hirc_stream_setfill;
    "istream.c": __hirc_stream_ws __hirc_begin_extraction __hirc_extract_char __hirc_extract_word
        __hirc_stream_peek __hirc_stream_get __hirc_stream_get_char __hirc_stream_get_text
        __hirc_stream_getline __hirc_stream_ignore __hirc_stream_read __hirc_stream_putback
        __hirc_stream_unget __hirc_stream_gcount __hirc_stream_sync;
    "istream_integer.c": __hirc_extract_short __hirc_extract_ushort __hirc_extract_int
        __hirc_extract_unsigned __hirc_extract_llong __hirc_extract_ullong __hirc_extract_bool;
    "istream_real.c": __hirc_extract_float __hirc_extract_double;
    "libgcc.c": __divdi3 __moddi3 __udivdi3 __umoddi3 __ashldi3 __ashrdi3 __lshrdi3 __floatdidf
        __floatdisf __floatundidf __floatundisf __fixdfdi __fixsfdi __fixunsdfdi __fixunssfdi
        __bswapsi2 __bswapdi2 __popcountsi2 __popcountdi2 __clzdi2 __ctzdi2;
    "line.c": getdelim getline vasprintf asprintf getw putw fseeko ftello getchar_unlocked
        putchar_unlocked getc_unlocked putc_unlocked setlinebuf fcloseall;
    "locale.c": setlocale localeconv;
    "malloc.c": malloc free realloc calloc aligned_alloc;
    "mars.c": mars_key mars_wait_key mars_time mars_sleep mars_note mars_seed mars_random;
    "mars_display.c": mars_open_display mars_set_pixel mars_get_pixel mars_fill;
    "math_extras.c": exp10 scalbln nexttoward nan ilogb logb remquo;
    "memory.c": memcpy memmove memset memcmp memchr;
    "other_widths.c": asinhf acoshf atanhf exp10f expm1f log1pf logbf nearbyintf erff erfcf tgammaf
        lgammaf remainderf fdimf scalbnf ilogbf lrintf llroundf llrintf nanf asinl acosl atanl tanl
        sinhl coshl tanhl asinhl acoshl atanhl cbrtl exp2l exp10l expm1l log2l log10l log1pl logbl
        truncl rintl nearbyintl erfl erfcl tgammal lgammal atan2l hypotl remainderl copysignl fminl
        fmaxl fdiml ldexpl scalbnl frexpl ilogbl lroundl lrintl llroundl llrintl nanl modfl;
    "overlap.c": __hirc_checked_memcpy __hirc_checked_strcpy __hirc_checked_strncpy
        __hirc_checked_strcat __hirc_checked_strncat;
    "new.c": __hirc_new __hirc_new_array __hirc_delete __hirc_delete_array;
    "ostream.c": __hirc_stream_write __hirc_stream_put __hirc_stream_flush __hirc_insert_text
        __hirc_insert_char __hirc_insert_number __hirc_insert_bool __hirc_insert_short
        __hirc_insert_int __hirc_insert_unsigned __hirc_insert_llong __hirc_insert_ullong
        __hirc_insert_pointer;
    "ostream_real.c": __hirc_insert_double;
    "pair.c": __hirc_ln2 __hirc_half_pi __hirc_add __hirc_subtract __hirc_multiply __hirc_divide
        __hirc_root __hirc_round_scaled __hirc_factorial_series __hirc_odd_series;
    "print.c": __hirc_print_int __hirc_print_llong __hirc_print_string __hirc_put_pointer;
    "print_double.c": __hirc_print_double __hirc_put_double;
    "printf.c": vfprintf vsnprintf vprintf vsprintf printf fprintf sprintf snprintf;
    "process.c": __hirc_abort_handler exit _Exit abort getenv system;
    "products.c": hypot fma;
    "rand.c": srand rand;
    "random.c": random srandom rand_r srand48 drand48 lrand48 mrand48;
    "redirect.c": __hirc_redirect __hirc_redirected_putchar __hirc_redirected_putstr
        __hirc_redirected_getchar __hirc_redirected_ungetchar __hirc_redirected_write
        __hirc_redirected_number;
    "rounding.c": rint floor ceil trunc nearbyint round lround lrint llround llrint modf fmod
        remainder;
    "scan.c": __hirc_scan_int __hirc_scan_llong __hirc_scan_char __hirc_scan_word
        __hirc_scan_literal __hirc_scan_space __hirc_require_input;
    "scan_real.c": __hirc_scan_float __hirc_scan_double;
    "scanf.c": vfscanf vsscanf vscanf scanf fscanf sscanf __isoc99_scanf __isoc99_fscanf
        __isoc99_sscanf;
    "search.c": strstr strspn strcspn strpbrk strtok_r strtok strncasecmp strcasecmp;
    "setjmp.c": __hirc_setjmp longjmp _longjmp siglongjmp __longjmp_chk;
    "signal.c": signal __sysv_signal raise;
    "sine.c": sin cos tan sincos;
    "single.c": sqrtf cbrtf hypotf powf expf exp2f logf log2f log10f sinf cosf tanf sinhf coshf
        tanhf asinf acosf atanf atan2f floorf ceilf truncf roundf rintf lroundf fmodf frexpf ldexpf
        fabsf copysignf fminf fmaxf nextafterf modff sincosf;
    "sink.c": __hirc_open_sink __hirc_open_console __hirc_close_sink __hirc_emit __hirc_emit_many
        __hirc_emit_text __hirc_begin_field __hirc_format_text __hirc_format_string;
    "sleep.c": sleep usleep nanosleep;
    "sort.c": qsort bsearch;
    "source.c": __hirc_open_source __hirc_close_source __hirc_peek __hirc_skip_space __hirc_accept
        __hirc_accept_sign __hirc_accept_digit __hirc_read_integer;
    "special.c": erf erfc lgamma tgamma;
    "strdup.c": strndup strdup;
    "stream.c": stdin stdout stderr __hirc_write fputc putc fputs fwrite fgetc getc ungetc fgets
        fread feof ferror clearerr fflush setvbuf setbuf;
    "string.c": strlen strnlen strcpy strncpy strcat strncat strcmp strncmp strcoll strxfrm strchr
        strrchr;
    "string_extras.c": bzero bcopy index rindex toascii mempcpy memccpy memrchr stpncpy strsep
        strcasestr reallocarray localtime_r asctime_r ctime_r;
    "strtod.c": __hirc_read_real strtod strtof strtold atof;
    "strtol.c": strtol strtoul strtoll strtoull atoll;
    "wide.c": wcslen wcscpy wcscat wcscmp wmemcpy wmemset wcsncpy wcsncat wcsncmp wcschr wcsrchr
        wcsstr wcsspn wcscspn mbstowcs wcstombs iswalnum iswalpha iswblank iswcntrl iswdigit
        iswgraph iswlower iswprint iswpunct iswspace iswupper iswxdigit towlower towupper;
    "wide_stream.c": vfwprintf fwprintf wprintf swprintf wscanf fputwc putwchar fgetwc getwchar
        fputws fgetws;
};

/// A checked build has these in place of the files with the same names.
const CHECKED: &[File] = &[file_in!("../libc/", "checked/malloc.c")];

/// With this before its name, a function of the library checks its arguments, if it has such a twin.
pub const CHECKED_PREFIX: &str = "__hirc_checked_";

/// The file that takes the place of `unit` in a checked build, if one does.
pub fn checked_version(unit: &File) -> Option<&'static File> {
    CHECKED.iter().find(|file| file.name.strip_prefix("checked/") == Some(unit.name))
}

/// The built-in header of this name, such as `stdio.h`.
pub fn header(name: &str) -> Option<&'static File> {
    let find = |name: &str| HEADERS.iter().find(|file| file.name == name);
    find(name).or_else(|| match CPP_HEADERS.split(' ').any(|cpp| cpp == name) {
        true => find("iostream"),
        // `clocale` is C++'s name for `locale.h`, and so on.
        false => find(&format!("{}.h", name.strip_prefix('c')?)),
    })
}

/// The source file that defines an external function or variable.
pub fn unit_defining(symbol: &str) -> Option<&'static File> {
    UNITS.iter().find(|(_, names)| names.contains(&symbol)).map(|(file, _)| file)
}

/// Every external name that the library defines.
pub fn defined_names() -> impl Iterator<Item = &'static str> {
    UNITS.iter().flat_map(|(_, names)| names.iter().copied())
}

/// The header that declares a function of the library, for a program that forgot to include it.
pub fn header_declaring(function: &str) -> Option<&'static File> {
    unit_defining(function)?;
    let call = format!("{function}(");
    HEADERS.iter().find(|file| {
        file.text.match_indices(&call).any(|(at, _)| file.text[..at].ends_with([' ', '*']))
    })
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;
    use std::path::Path;

    use super::*;

    fn files_in(folder: &str) -> impl Iterator<Item = String> + use<> {
        let entries = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder).read_dir().unwrap();
        let files = entries.map(Result::unwrap).filter(|entry| entry.path().is_file());
        files.map(|entry| entry.file_name().into_string().unwrap())
    }

    /// The name that a line defines for other files. Such definitions start in the first column.
    fn defined_by(line: &str) -> Option<&str> {
        let private = ["static", "enum", "typedef"].iter().any(|word| line.starts_with(word));
        if private || !line.starts_with(|c: char| c.is_ascii_alphabetic()) {
            return None;
        }
        line[..line.find(['(', '=', ';'])?].trim_end().rsplit([' ', '*']).next()
    }

    #[test]
    fn every_file_is_listed() {
        let under = |folder: &'static str| {
            files_in(&format!("include/{folder}")).map(move |name| format!("{folder}/{name}"))
        };
        let headers =
            files_in("include").chain(under("hirc")).chain(under("sys")).chain(under("bits"));
        let headers: BTreeSet<_> = headers.collect();
        assert_eq!(headers, HEADERS.iter().map(|file| file.name.to_owned()).collect());
        let units: BTreeSet<_> = files_in("libc").filter(|name| name.ends_with(".c")).collect();
        assert_eq!(units, UNITS.iter().map(|(file, _)| file.name.to_owned()).collect());
    }

    #[test]
    fn each_unit_lists_what_it_defines() {
        for (file, names) in UNITS {
            let defined: Vec<_> = file.text.lines().filter_map(defined_by).collect();
            assert_eq!(defined, *names, "{}", file.name);
            if let Some(twin) = checked_version(file) {
                assert_eq!(twin.text.lines().filter_map(defined_by).collect::<Vec<_>>(), defined);
            }
            for name in defined {
                assert_eq!(unit_defining(name).unwrap().name, file.name, "{name} is defined twice");
            }
        }
    }

    #[test]
    fn a_function_leads_to_its_header() {
        let found = |name| header_declaring(name).map(|file| file.name);
        assert_eq!(found("printf"), Some("stdio.h"));
        assert_eq!(found("abs"), Some("stdlib.h"));
        assert_eq!(found("time"), Some("time.h"));
        assert_eq!(found("sin"), Some("math.h"));
        assert_eq!(found("strcpy"), Some("string.h"));
        assert_eq!(found("main"), None);
    }
}
