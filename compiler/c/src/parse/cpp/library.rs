//! The names of the C++ library that the parser must know, and what hirc lacks of C++.

use hirc_source::{Diagnostic, Span};

/// The library's types. They need no header, and any declaration hides them.
pub const TYPES: &str = "istream ostream streamsize ios::fmtflags ios::iostate nullptr_t \
    uint8_t uint16_t uint32_t uint64_t";

/// The manipulators that change a stream's format.
const FORMATTERS: &str = "setw setfill setprecision setbase setiosflags resetiosflags \
    boolalpha noboolalpha showbase noshowbase showpoint noshowpoint showpos noshowpos \
    skipws noskipws uppercase nouppercase unitbuf nounitbuf left right internal dec hex oct \
    fixed scientific hexfloat defaultfloat";

pub fn is_formatter(name: &str) -> bool {
    lists(FORMATTERS, name)
}

/// The member functions that do.
pub fn is_formatting_member(name: &str) -> bool {
    lists("flags setf unsetf width precision fill", name)
}

/// Whether a word is among those of a list.
pub fn lists(words: &str, word: &str) -> bool {
    words.split(' ').any(|listed| listed == word)
}

/// A part of C++ that is refused by name.
pub struct Missing {
    pub what: &'static str,
    instead: &'static str,
    /// The types and keywords that belong to it, and then the functions and objects.
    types: &'static str,
    values: &'static str,
}

impl Missing {
    /// `name` is the word at `span`, which the message repeats if it belongs to the feature.
    pub fn error(&self, name: &str, span: Span) -> Diagnostic {
        let (name, what) = (first_part(name), self.what);
        let is_listed = !name.is_empty() && (lists(self.types, name) || lists(self.values, name));
        let message = match is_listed && !what.contains(name) {
            true => format!("hirc does not support {what}, such as `{name}`"),
            false => format!("hirc does not support {what}"),
        };
        Diagnostic::error(message).at(span).help(self.instead)
    }

    const fn syntax(what: &'static str, instead: &'static str) -> Missing {
        Missing { what, instead, types: "", values: "" }
    }
}

const USE_FUNCTIONS: &str = "use a `struct` of data, and functions that take a reference to it";

pub const MEMBER_FUNCTIONS: Missing =
    Missing::syntax("classes, so a structure cannot have member functions", USE_FUNCTIONS);
pub const CONSTRUCTORS: Missing = Missing::syntax(
    "classes, so a structure cannot have a constructor or a destructor",
    "give the members default values, or write a function that returns the structure",
);
pub const PRIVATE_MEMBERS: Missing =
    Missing::syntax("classes, so a structure cannot have private members", USE_FUNCTIONS);
pub const STATIC_MEMBERS: Missing = Missing::syntax(
    "classes, so a structure cannot have `static` members or type names",
    "declare it outside the structure",
);
pub const INHERITANCE: Missing =
    Missing::syntax("classes or inheritance", "make the base a member of the structure");
pub const LAMBDAS: Missing = Missing::syntax("lambdas", "write a function, and pass its name");
pub const RVALUE_REFERENCES: Missing =
    Missing::syntax("rvalue references", "use a `const` reference, with one `&`");
pub const BINDINGS: Missing =
    Missing::syntax("structured bindings", "name the structure, and use its members");
pub const PLACEMENT: Missing = Missing::syntax("placement `new`", "assign to the object");
pub const DEDUCED_FUNCTIONS: Missing =
    Missing::syntax("`auto` as a function's result or parameter", "write the type");
pub const TYPE_ARGUMENTS: Missing = Missing::syntax(
    "this form of a template's arguments",
    "write `swap(a, b)` without a type, and `greater<int>()` with its type",
);

const NAMED: [Missing; 17] = [
    Missing {
        what: "templates",
        instead: "write one function for each type; they may share a name",
        types: "template typename concept",
        values: "",
    },
    Missing {
        what: "classes",
        instead: USE_FUNCTIONS,
        types: "class virtual friend explicit mutable",
        values: "this",
    },
    Missing {
        what: "namespaces other than `std`",
        instead: "declare the names outside it, with a prefix",
        types: "namespace using",
        values: "",
    },
    Missing {
        what: "exceptions",
        instead: "return a value that tells of the failure, or call `exit`",
        types: "try catch throw exception runtime_error logic_error invalid_argument out_of_range \
            bad_alloc",
        values: "",
    },
    Missing {
        what: "run-time type information",
        instead: "keep an enumeration that tells the kind",
        types: "dynamic_cast type_info",
        values: "typeid",
    },
    Missing {
        what: "C++'s `string`",
        instead: "use an array of `char`, with `cin.getline` and the functions of <cstring>",
        types: "string string_view basic_string",
        values: "getline to_string stoi stol stoll stoul stoull stof stod stold",
    },
    Missing {
        what: "C++'s `vector`",
        instead: "use an array, or `new Type[length]`",
        types: "vector",
        values: "",
    },
    Missing {
        what: "C++'s containers",
        instead: "use an array, or structures that point to one another",
        types: "array valarray bitset deque list forward_list stack queue priority_queue set \
            multiset map multimap unordered_set unordered_map initializer_list span",
        values: "",
    },
    Missing {
        what: "C++'s pairs and other wrappers",
        instead: "declare a `struct`",
        types: "pair tuple optional variant any complex",
        values: "make_pair make_tuple tie",
    },
    Missing {
        what: "file streams",
        instead: "use `fopen`, `fscanf` and `fprintf`, from <cstdio>",
        types: "fstream ifstream ofstream filebuf filesystem",
        values: "",
    },
    Missing {
        what: "string streams",
        instead: "use `sscanf` and `snprintf`, from <cstdio>",
        types: "stringstream istringstream ostringstream",
        values: "",
    },
    Missing {
        what: "wide streams and strings",
        instead: "use `cout` and arrays of `char`, which can hold UTF-8",
        types: "wstring",
        values: "wcin wcout wcerr",
    },
    Missing {
        what: "smart pointers",
        instead: "use `new` and `delete`",
        types: "unique_ptr shared_ptr weak_ptr auto_ptr make_unique make_shared",
        values: "",
    },
    Missing {
        what: "C++'s `function`",
        instead: "use a pointer to a function",
        types: "function",
        values: "",
    },
    Missing {
        what: "the generators of <random>",
        instead: "use `rand`, from <cstdlib>",
        types: "random_device mt19937 mt19937_64 default_random_engine uniform_int_distribution \
            uniform_real_distribution normal_distribution",
        values: "shuffle random_shuffle",
    },
    Missing {
        what: "C++'s clocks and threads",
        instead: "use `time` and `clock`, from <ctime>",
        types: "chrono high_resolution_clock steady_clock system_clock thread this_thread mutex \
            atomic",
        values: "",
    },
    Missing {
        what: "every algorithm of C++",
        instead: "write it as a loop",
        types: "",
        values: "adjacent_find copy_if equal_range includes inner_product lexicographical_compare \
            merge minmax minmax_element mismatch nth_element partial_sort partial_sum partition \
            remove_if replace_if reverse_copy search set_difference set_intersection set_union \
            make_heap push_heap pop_heap sort_heap swap_ranges",
    },
];

/// The error for a word of C++ in a C file.
pub fn in_c(word: &str, span: Span) -> Diagnostic {
    match missing(word).filter(|_| word != "using") {
        Some(missing) => missing.error(word, span),
        None => Diagnostic::error(format!("`{word}` is C++, and this file is C"))
            .at(span)
            .help("give the file a name that ends in `.cpp`"),
    }
}

/// `string` for `std::string::npos`.
fn first_part(name: &str) -> &str {
    name.trim_start_matches("std::").split("::").next().unwrap_or(name)
}

/// The feature that a type or keyword belongs to.
pub fn missing_type(name: &str) -> Option<&'static Missing> {
    let name = Some(first_part(name)).filter(|name| !name.is_empty())?;
    NAMED.iter().find(|missing| lists(missing.types, name))
}

/// The feature that any word belongs to.
pub fn missing(name: &str) -> Option<&'static Missing> {
    let name = Some(first_part(name)).filter(|name| !name.is_empty())?;
    missing_type(name).or_else(|| NAMED.iter().find(|missing| lists(missing.values, name)))
}
