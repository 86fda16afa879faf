//! Types, declarations and initialisers.

use super::Writer;
use crate::plan::LENGTH;
use crate::reduce::statement;

#[derive(Clone, Copy, PartialEq)]
pub struct Scalar {
    pub name: &'static str,
    pub size: i32,
}

pub const INT: Scalar = Scalar { name: "int", size: 4 };
pub const SCALARS: [Scalar; 8] = [
    INT,
    Scalar { name: "unsigned", size: 4 },
    Scalar { name: "signed char", size: 1 },
    Scalar { name: "unsigned char", size: 1 },
    Scalar { name: "short", size: 2 },
    Scalar { name: "unsigned short", size: 2 },
    Scalar { name: "long long", size: 8 },
    Scalar { name: "unsigned long long", size: 8 },
];

/// The arrays in the union, and their types.
pub const OVERLAID: [(&str, Scalar); 3] = [("w", INT), ("h", SCALARS[5]), ("b", SCALARS[2])];

/// A pointer to a scalar always has this many elements from where it points.
pub const WINDOW: i32 = LENGTH / 2;

#[derive(Clone, Copy, PartialEq)]
pub enum Type {
    Scalar(Scalar),
    /// A bit-field: its type and its width.
    Bits(&'static str, i32),
    /// Of `LENGTH` elements.
    Array(Scalar),
    Pointer(Scalar),
    /// The program's one union, whose members all cover the same eight bytes.
    Overlay,
    /// An index into the program's records.
    Record(usize),
    /// An array of two records.
    Records(usize),
    RecordPointer(usize),
    Operator,
}

impl Type {
    pub fn declare(self, name: &str) -> String {
        match self {
            Type::Scalar(scalar) => format!("{} {name}", scalar.name),
            Type::Bits(ty, width) => format!("{ty} {name} : {width}"),
            Type::Array(scalar) => format!("{} {name}[{LENGTH}]", scalar.name),
            Type::Pointer(scalar) => format!("{} *{name}", scalar.name),
            Type::Overlay => format!("union overlay {name}"),
            Type::Record(index) => format!("struct r{index} {name}"),
            Type::Records(index) => format!("struct r{index} {name}[2]"),
            Type::RecordPointer(index) => format!("struct r{index} *{name}"),
            Type::Operator => format!("operation {name}"),
        }
    }
}

/// The types of the fields `m0`, `m1` and so on. A pointer in a record points at something that lasts.
pub type Record = Vec<Type>;

#[derive(Clone)]
pub struct Variable {
    pub name: String,
    pub ty: Type,
    /// It is there for the whole run, and so is whatever it points at.
    pub lasts: bool,
}

const COMMON: &str = "unsigned sum;
typedef int (*operation)(int, int);
union overlay { int w[2]; unsigned short h[4]; signed char b[8]; long long all; };
struct node { struct node *next; int key; };
struct node nodes[4] = {{nodes + 2, 5}, {0, -9}, {nodes + 3, 70000}, {&nodes[1], 2}}, *head = nodes;
";

impl Writer<'_> {
    pub(super) fn scalar(&self) -> Scalar {
        self.dice.pick(&self.scalars)
    }

    /// Every type gets a global first, so that a pointer always has something to point at.
    pub(super) fn records_and_globals(&mut self) -> String {
        let mut text = COMMON.to_owned();
        for scalar in self.scalars.clone() {
            text += &self.global(Type::Array(scalar));
        }
        text += &self.global(Type::Scalar(INT));
        for index in 0..self.dice.between(1, 3) as usize {
            let record: Record = (0..self.dice.between(1, 5)).map(|_| self.field_type()).collect();
            let fields = record.iter().enumerate().map(|(at, ty)| ty.declare(&format!("m{at}")));
            text += &format!("struct r{index} {{ {}; }};\n", fields.collect::<Vec<_>>().join("; "));
            self.records.push(record);
            text += &self.global(Type::Record(index));
        }
        for _ in 0..self.dice.between(2, 7) {
            text += &statement(&self.global(self.variable_type()));
        }
        text
    }

    fn field_type(&self) -> Type {
        let earlier = (!self.records.is_empty()).then(|| self.dice.below(self.records.len()));
        match (self.dice.below(12), earlier) {
            (0 | 1, _) => Type::Bits(self.dice.word("signed unsigned"), self.dice.between(1, 19)),
            (2, _) => Type::Array(self.scalar()),
            (3 | 4, _) => Type::Pointer(self.scalar()),
            (5, _) => Type::Overlay,
            (6, Some(index)) => Type::Record(index),
            (7, Some(index)) => Type::RecordPointer(index),
            _ => Type::Scalar(self.scalar()),
        }
    }

    fn variable_type(&self) -> Type {
        match self.dice.below(12) {
            0 | 1 => Type::Array(self.scalar()),
            2 => Type::Records(self.dice.below(self.records.len())),
            _ => self.value_type(),
        }
    }

    fn value_type(&self) -> Type {
        let record = self.dice.below(self.records.len());
        match self.dice.below(12) {
            0..3 => Type::Pointer(self.scalar()),
            3 => Type::Record(record),
            4 | 5 => Type::RecordPointer(record),
            6 if self.dice.one_in(2) => Type::Overlay,
            _ => Type::Scalar(self.scalar()),
        }
    }

    /// The type of a parameter or a result.
    pub(super) fn passed_type(&self) -> Type {
        if self.dice.one_in(10) { Type::Operator } else { self.value_type() }
    }

    fn global(&mut self, ty: Type) -> String {
        let name = self.name("g");
        let may_be_zero = matches!(ty, Type::Scalar(_) | Type::Array(_) | Type::Overlay);
        let value = match may_be_zero && self.dice.one_in(4) {
            true => String::new(),
            false => format!(" = {}", self.initialiser(ty, true)),
        };
        let text = format!("{}{}{value};\n", self.dice.pick(&["", "static "]), ty.declare(&name));
        self.variables.push(Variable { name, ty, lasts: true });
        text
    }

    pub(super) fn local(&mut self) -> String {
        let (name, ty) = (self.name("v"), self.variable_type());
        let text = match ty {
            Type::Array(_) if self.dice.one_in(2) => {
                let fill = format!("{name}[i] = {} + i * {}", self.number(), self.dice.int());
                format!("{};\nfor (int i = 0; i < {LENGTH}; i++) {fill};\n", ty.declare(&name))
            }
            Type::Pointer(_) | Type::RecordPointer(_) => {
                format!("{} = {};\n", ty.declare(&name), self.value(ty, false))
            }
            _ => format!("{} = {};\n", ty.declare(&name), self.initialiser(ty, false)),
        };
        self.add_local(&name, ty);
        statement(&text)
    }

    /// Points some of the global pointers at the heap.
    pub(super) fn allocations(&self) -> String {
        let on_heap = |variable: &Variable| match variable.ty {
            Type::Pointer(scalar) if self.uses_library && self.dice.one_in(2) => Some(statement(
                &format!("{} = calloc({WINDOW}, {});\n", variable.name, scalar.size),
            )),
            _ => None,
        };
        self.variables.iter().filter_map(on_heap).collect()
    }

    fn initialiser(&self, ty: Type, is_static: bool) -> String {
        let dice = self.dice;
        let number = || match is_static || dice.one_in(2) {
            true => self.literal(),
            false => self.leaf(),
        };
        let list = |items: Vec<String>| format!("{{{}}}", items.join(", "));
        match ty {
            Type::Scalar(_) | Type::Bits(..) => number(),
            Type::Array(_) if dice.one_in(4) => {
                format!("{{[{}] = {}, {}}}", dice.between(0, LENGTH - 2), number(), number())
            }
            Type::Array(_) => list((0..dice.between(1, LENGTH)).map(|_| number()).collect()),
            Type::Overlay if dice.one_in(2) => format!("{{.all = {}}}", number()),
            Type::Overlay => format!("{{.h = {{{}, {}}}}}", number(), number()),
            Type::Record(index) => {
                let fields = self.records[index].iter();
                list(fields.map(|&field| self.initialiser(field, is_static)).collect())
            }
            Type::Records(index) => {
                list((0..2).map(|_| self.initialiser(Type::Record(index), is_static)).collect())
            }
            Type::Pointer(scalar) => {
                format!("{} + {}", self.any_global(Type::Array(scalar)), dice.between(0, WINDOW))
            }
            Type::RecordPointer(index) => format!("&{}", self.any_global(Type::Record(index))),
            Type::Operator => "op0".to_owned(),
        }
    }

    pub(super) fn any_global(&self, ty: Type) -> &str {
        let found: Vec<_> = self.variables.iter().filter(|v| v.lasts && v.ty == ty).collect();
        &self.dice.pick(&found).name
    }

    /// Statements that mix all that can be seen of an object into `sum`.
    pub(super) fn digest(&self, place: &str, ty: Type) -> String {
        let mix = |value: &str| format!("sum = sum * 31 + {value};\n");
        let wide = |value: &str| mix(&format!("({value} ^ {value} >> 32)"));
        let scalar = |scalar: Scalar, value: &str| match scalar.size {
            8 => wide(value),
            _ => mix(value),
        };
        let elements = |of: Scalar, count: i32| {
            format!("for (int i = 0; i < {count}; i++) {}", scalar(of, &format!("{place}[i]")))
        };
        statement(&match ty {
            Type::Scalar(of) => scalar(of, place),
            Type::Bits(..) => mix(place),
            Type::Array(of) => elements(of, LENGTH),
            Type::Pointer(of) => {
                scalar(of, &format!("{place}[{}]", self.dice.between(0, WINDOW - 1)))
            }
            Type::Overlay => wide(&format!("{place}.all")),
            Type::Record(index) => (self.records[index].iter().enumerate())
                .map(|(at, &field)| self.digest(&format!("{place}.m{at}"), field))
                .collect(),
            Type::Records(index) => {
                self.digest(&format!("{place}[{}]", self.dice.below(2)), Type::Record(index))
            }
            Type::RecordPointer(index) => {
                let at = self.dice.below(self.records[index].len());
                self.digest(&format!("{place}->m{at}"), self.records[index][at])
            }
            Type::Operator => mix(&format!("({place} == op1)")),
        })
    }
}
