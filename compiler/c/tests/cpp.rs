//! C++: what is refused and how, the names in the listing, and programs of several files.

mod common;

use hirc_c::{MacroOption, Options};
use hirc_hir::Program;

fn messages(text: &str) -> String {
    common::compile(&[("a.cpp", text.as_bytes())], &Options::default()).messages
}

fn program(files: &[(&str, &str)]) -> Program {
    let files: Vec<_> = files.iter().map(|&(name, text)| (name, text.as_bytes())).collect();
    let outcome = common::compile(&files, &Options::default());
    assert_eq!(outcome.messages, "");
    outcome.program.unwrap()
}

fn own_functions(program: &Program) -> Vec<&str> {
    program.functions.values().filter(|it| !it.library).map(|it| &*it.name).collect()
}

#[test]
fn what_is_missing_is_refused_by_name_once() {
    for (text, name) in [
        ("class A { public: int x; }; int main() { A a; a.x = 1; }", "classes"),
        (
            "struct A { int get() { return 1; } }; int f(A a) { return a.get(); }",
            "member functions",
        ),
        ("struct A { bool operator<(const A &a) const; };", "member functions"),
        ("struct A { A &operator=(A a); };", "member functions"),
        ("struct A { int x; A(int n) : x(n) {} }; A a(1);", "constructor"),
        ("struct A { ~A(); };", "destructor"),
        ("struct A { private: int x; };", "private members"),
        ("struct A { static int n; };", "`static` members"),
        ("struct A {}; struct B : public A {};", "inheritance"),
        ("template <typename T> T id(T x) { return x; } int n = id<int>(1);", "templates"),
        ("int main() { string a, b; cin >> a; b = a + \"x\"; cout << b.size(); }", "`string`"),
        ("void f(const std::string &s); int main() { f(\"x\"); }", "`string`"),
        ("struct A { string name; }; string f(A a) { return a.name; }", "`string`"),
        ("void f(string);", "`string`"),
        (
            "void f() { cout << to_string(1); }\nvoid g() { cout << std::string(3, 'x'); }",
            "`to_string`",
        ),
        ("int main() { vector<int> v(3); v.push_back(1); }", "`vector`"),
        ("void f(std::vector<std::vector<int>> &v) {}", "`vector`"),
        ("using Table = map<int, int>;", "containers, such as `map`"),
        ("int main() { ifstream in(\"a\"); int n; in >> n; }", "file streams"),
        ("int main() { stringstream s; s << 1; }", "string streams"),
        ("int main() { try { throw 1; } catch (int) {} }", "exceptions"),
        ("void f() { throw \"no\"; }", "exceptions"),
        ("void f() { throw (1); throw; }", "exceptions"),
        ("int main() { auto f = [](int n) { return n; }; return f(1); }", "lambdas"),
        ("namespace a { int n; } int main() { return a::n; }", "namespaces"),
        ("using namespace std::chrono;", "namespaces"),
        ("void f(int &&n) {}", "rvalue references"),
        ("struct P { int x, y; } p; auto [x, y] = p;", "structured bindings"),
        ("auto f() { return 1; } int n = f();", "`auto` as a function's result"),
        ("int n, *p = new (&n) int;", "placement"),
        ("int main() { std::mt19937 g(1); return g(); }", "<random>"),
        ("int main() { auto t = std::chrono::steady_clock::now(); return t; }", "clocks"),
        (
            "int main() { int a[2]; nth_element(a, a, a + 2); nth_element(a, a, a); }",
            "`nth_element`",
        ),
        ("int main() { std::sample(1); std::sample(2); }", "`std::sample`"),
        ("int main() { cin.rdbuf(); }", "`cin.rdbuf`"),
    ] {
        let messages = messages(&format!("#include <bits/stdc++.h>\nusing namespace std;\n{text}"));
        let first = messages.lines().next().unwrap_or("");
        assert!(first.contains("does not support") && first.contains(name), "{text}\n{messages}");
        assert_eq!(messages.matches("error:").count(), 1, "{text}\n{messages}");
        assert!(messages.contains("help:"), "{text}\n{messages}");
    }
}

#[test]
fn cin_cannot_read_into_a_literal() {
    let text = b"int main() { int a, b; cin >> a >> \" \" >> b; }";
    for name in ["a.cpp", "a.c"] {
        let messages = common::compile(&[(name, text)], &Options::default()).messages;
        assert!(messages.contains("error: `cin` cannot read into a string literal"), "{messages}");
    }
}

#[test]
fn an_error_does_not_tell_what_c_would_do() {
    for text in ["int a[1] = {1, 2};", "char s[2] = \"abc\";", "float main() { return 0; }"] {
        let messages = messages(text);
        assert!(messages.contains("error:") && !messages.contains("help:"), "{messages}");
    }
}

#[test]
fn a_header_alone_is_never_refused() {
    let headers = ["vector", "string", "fstream", "map", "csetjmp", "clocale", "bits/stdc++.h"];
    let includes = headers.map(|name| format!("#include <{name}>\n")).concat();
    for name in ["a.cpp", "a.c"] {
        program(&[(name, &format!("{includes}int vector, string; int main() {{}}"))]);
    }
}

#[test]
fn only_overloads_get_longer_names() {
    let text = "struct P { int x; }; void unused(char); int unused(int n) { return n; }
        int area(int a, int b) { return a * b; } double area(double r) { return r; }
        int area(const P &p, char *) { return p.x; } int area() { return 0; }
        P operator+(P a, P) { return a; } P &operator+=(P &a, P) { return a; }
        int n = area(); int main() {}";
    let names = "unused area_int_int area_double area_const_P_ref_char_ptr area_void operator_add \
        operator_add_assign main initialise_globals";
    assert_eq!(own_functions(&program(&[("a.cpp", text)])).join(" "), names);
}

#[test]
fn files_agree_on_overloads_in_any_order() {
    let header = "const int N = 2; typedef struct { int x; } P; int f(P); int f(int = N);";
    let a = "double f(double);\n#include \"p.h\"\nextern \"C\" int in_c(int);
        int main() { return f() + f(P{}) + f(1.0) + in_c(1); }";
    let b = "#include \"p.h\"\nint f(int) { return 1; } double f(double) { return 2; }
        int f(P) { return 3; } int plain(int &n) { return n; }";
    let c = "int plain(int *); int in_c(int n) { return plain(&n); }";
    let program = program(&[("p.h", header), ("a.cpp", a), ("b.cc", b), ("c.c", c)]);
    assert_eq!(own_functions(&program), ["main", "f_int", "f_double", "f_P", "plain", "in_c"]);
}

#[test]
fn simple_c_is_the_same_hir_in_either_language() {
    let text = "#include <iostream>\nusing namespace std; int left[3];
        void main() { int n; cin >> n >> left[n]; if (n < 2 && !n) cout << left[n] << \"!\" << endl; }";
    assert_eq!(program(&[("a.cpp", text)]).to_string(), program(&[("a.c", text)]).to_string());
}

#[test]
fn the_options_can_make_any_file_cpp() {
    let files = [("a.c", &b"#ifdef __cplusplus\nvoid f(int &n) { n++; }\n#endif"[..])];
    let options = Options { macros: vec![MacroOption::cpp()], ..Options::default() };
    assert_eq!(own_functions(&common::compile(&files, &options).program.unwrap()), ["f"]);
}

#[test]
fn overloads_and_defaults_are_limited() {
    let many: String = (1..=257).map(|n| format!("void f(char (*)[{n}]);")).collect();
    assert!(messages(&many).contains("more than 256 functions are named `f`"));
    assert!(messages("struct P { char c = 1; } all[1 << 23];").contains("defaults fill more than"));
}
