#define self self + 1
#define ping pong ping
#define pong ping pong
self; ping;

#define id(x) x
#define apply(f, x) f(x)
#define open id(
apply(id, self); id(id)(1); open 2); id
(3); id;

#define text(x) #x
#define expanded(x) text(x)
text(  a  +	"b\n"  '\'' ); expanded(self); text(); expanded(__LINE__);

#define join(a, b) a ## b
#define three(a, b, c) [a ## b ## c]
join(1, e5) join(<, <=) join(se, lf) join(, x) three(, , ) three(a, , c) three(a b, c d, e);

#define log(format, ...) print(format, ## __VA_ARGS__)
#define all(args...) #args args
log("a"); log("b", (1, 2), 3); all(x,y , z);

#define minus -
#define nothing
-minus minus-1 a nothing+nothing+b;
_Pragma("pack(1)") __FILE__ __COUNTER__ __COUNTER__
