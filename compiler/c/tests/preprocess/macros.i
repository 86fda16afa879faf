self + 1; ping pong ping;
self + 1; id(1); 2;
3; id;
"a + \"b\\n\" '\\''"; "self + 1"; ""; "14";
1e5 <<= self + 1 x [] [ac] [a bc de];
print("a"); print("b", (1, 2), 3); "x,y , z" x,y , z;
- - - -1 a + +b;
#pragma pack(1)
"macros.c" 0 1
