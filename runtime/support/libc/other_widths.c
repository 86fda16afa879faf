/* The less common functions on floats and long doubles, by way of those on doubles. */
#include <hirc/extras.h>
#include <math.h>

float asinhf(float x) { return (float)asinh(x); }
float acoshf(float x) { return (float)acosh(x); }
float atanhf(float x) { return (float)atanh(x); }
float exp10f(float x) { return (float)exp10(x); }
float expm1f(float x) { return (float)expm1(x); }
float log1pf(float x) { return (float)log1p(x); }
float logbf(float x) { return (float)logb(x); }
float nearbyintf(float x) { return (float)nearbyint(x); }
float erff(float x) { return (float)erf(x); }
float erfcf(float x) { return (float)erfc(x); }
float tgammaf(float x) { return (float)tgamma(x); }
float lgammaf(float x) { return (float)lgamma(x); }
float remainderf(float x, float y) { return (float)remainder(x, y); }
float fdimf(float x, float y) { return (float)fdim(x, y); }
float scalbnf(float x, int twos) { return (float)scalbn(x, twos); }
int ilogbf(float x) { return ilogb(x); }
long lrintf(float x) { return lrint(x); }
long long llroundf(float x) { return llround(x); }
long long llrintf(float x) { return llrint(x); }
float nanf(const char *payload) { return (float)nan(payload); }

long double asinl(long double x) { return asin((double)x); }
long double acosl(long double x) { return acos((double)x); }
long double atanl(long double x) { return atan((double)x); }
long double tanl(long double x) { return tan((double)x); }
long double sinhl(long double x) { return sinh((double)x); }
long double coshl(long double x) { return cosh((double)x); }
long double tanhl(long double x) { return tanh((double)x); }
long double asinhl(long double x) { return asinh((double)x); }
long double acoshl(long double x) { return acosh((double)x); }
long double atanhl(long double x) { return atanh((double)x); }
long double cbrtl(long double x) { return cbrt((double)x); }
long double exp2l(long double x) { return exp2((double)x); }
long double exp10l(long double x) { return exp10((double)x); }
long double expm1l(long double x) { return expm1((double)x); }
long double log2l(long double x) { return log2((double)x); }
long double log10l(long double x) { return log10((double)x); }
long double log1pl(long double x) { return log1p((double)x); }
long double logbl(long double x) { return logb((double)x); }
long double truncl(long double x) { return trunc((double)x); }
long double rintl(long double x) { return rint((double)x); }
long double nearbyintl(long double x) { return nearbyint((double)x); }
long double erfl(long double x) { return erf((double)x); }
long double erfcl(long double x) { return erfc((double)x); }
long double tgammal(long double x) { return tgamma((double)x); }
long double lgammal(long double x) { return lgamma((double)x); }
long double atan2l(long double x, long double y) { return atan2((double)x, (double)y); }
long double hypotl(long double x, long double y) { return hypot((double)x, (double)y); }
long double remainderl(long double x, long double y) { return remainder((double)x, (double)y); }
long double copysignl(long double x, long double y) { return copysign((double)x, (double)y); }
long double fminl(long double x, long double y) { return fmin((double)x, (double)y); }
long double fmaxl(long double x, long double y) { return fmax((double)x, (double)y); }
long double fdiml(long double x, long double y) { return fdim((double)x, (double)y); }
long double ldexpl(long double x, int twos) { return ldexp((double)x, twos); }
long double scalbnl(long double x, int twos) { return scalbn((double)x, twos); }
long double frexpl(long double x, int *twos) { return frexp((double)x, twos); }
int ilogbl(long double x) { return ilogb((double)x); }
long lroundl(long double x) { return lround((double)x); }
long lrintl(long double x) { return lrint((double)x); }
long long llroundl(long double x) { return llround((double)x); }
long long llrintl(long double x) { return llrint((double)x); }
long double nanl(const char *payload) { return nan(payload); }

long double modfl(long double x, long double *whole) {
    double part, fraction = modf((double)x, &part);
    *whole = part;
    return fraction;
}
