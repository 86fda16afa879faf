//! What a client can ask for. Expressions stay text, because their names mean something only in a frame.

use hirc_sim::Register;

/// In a list of numbers, none means all.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Command {
    /// Starts afresh, and either runs or stops at the first line. With no arguments, the last ones stay.
    /// `input` names a file, which is the client's to read.
    Restart {
        run: bool,
        arguments: Vec<String>,
        input: Option<String>,
    },
    /// Makes a motion so many times.
    Go(Motion, Direction, usize),
    Until(Location),
    Break {
        location: Location,
        condition: Option<String>,
        temporary: bool,
    },
    Watch {
        expression: String,
        condition: Option<String>,
    },
    Condition(usize, Option<String>),
    Ignore {
        number: usize,
        count: u64,
    },
    Delete(Vec<usize>),
    Clear(Location),
    Enable(Vec<usize>, bool),
    Print(Style, String),
    /// Changes a variable, a register or memory. Of the style only the size `g` counts, for the double
    /// in a pair of registers.
    Set {
        style: Style,
        target: String,
        value: String,
    },
    Examine(Style, String),
    /// Shows a value at every stop.
    Display(Style, String),
    Undisplay(Vec<usize>),
    /// Lists at most this many frames.
    Backtrace(usize),
    /// Selects a frame, or shows the selected one.
    Frame(Option<usize>),
    Up(usize),
    Down(usize),
    /// Lists the lines around a location, or from there to a last line.
    List(Location, Option<u32>),
    Disassemble(Location),
    Registers(Vec<Register>),
    Variables(Group),
    Points,
    Displays,
    Steps,
    /// Describes the command of this name or, without one, all of them.
    Help(String),
    /// The client's to carry out.
    Quit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    /// One line, into calls.
    Step,
    /// One line, over calls.
    Next,
    StepInstruction,
    NextInstruction,
    /// To the return of the selected frame, or back to its call.
    Finish,
    Continue,
    /// To an instruction, or to the return of the selected frame.
    Until(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
}

/// A place in the code.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Location {
    /// Where the selected frame is.
    Here,
    /// Without a file, the line is in that of the selected frame.
    Line { file: Option<String>, number: u32 },
    /// A function or a label.
    Name(String),
    /// The value of an expression.
    Address(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    Locals,
    Arguments,
    Globals,
}

/// The letter after `/` in `print` and `x`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    #[default]
    Natural,
    Signed,
    Unsigned,
    Hexadecimal,
    Octal,
    Binary,
    Character,
    Float,
    Address,
    String,
    Instruction,
}

/// `/4xb`: a count, a format and a size, each optional.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Style {
    pub count: Option<u32>,
    pub format: Format,
    pub size: Option<u32>,
}
