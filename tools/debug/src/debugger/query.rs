//! What a window needs to draw the program. A query changes nothing and makes no event. It can be
//! asked at any time, but in the middle of a motion backwards it sees whatever is being replayed.

use hirc_sim::{Register, Symbol};

use super::Debugger;
use crate::command::{Format, Group, Style};
use crate::error::Result;
use crate::evaluate::Context;
use crate::event::{Frame, Place, Point, Reading, RegisterValue};
use crate::value::{Type, Value};
use crate::variables::{Cell, Declared};

impl Debugger {
    /// Whether a motion is under way.
    pub fn is_running(&self) -> bool {
        self.journey.is_some()
    }

    /// The number of the selected frame. After a stop in the library, it is the innermost that the user wrote.
    pub fn selected(&self) -> usize {
        self.frame
    }

    /// Where the selected frame is.
    pub fn place(&self) -> Place {
        self.map().place(self.pc())
    }

    /// The call in progress that has this number, counted from the innermost.
    pub fn frame(&self, number: usize) -> Option<Frame> {
        let context = Context { frame: number, ..self.context() };
        let pc = context.pc()?;
        let arguments = || readings(context, Group::Arguments, |it, value| it.show_briefly(value));
        let arguments = self.map().function(pc).map(|_| arguments());
        let sp = match number.checked_sub(1) {
            Some(call) => self.simulator().calls().nth(call)?.sp,
            None => self.simulator().register(Register::SP),
        };
        Some(Frame { number, place: self.map().place(pc), sp, arguments })
    }

    /// The calls in progress, innermost first. There may be millions, so take only those to be shown.
    pub fn frames(&self) -> impl Iterator<Item = Frame> {
        (0..).map_while(|number| self.frame(number))
    }

    /// The variables that a frame can see.
    pub fn variables(&self, frame: usize, group: Group) -> Vec<Reading> {
        let context = Context { frame, ..self.context() };
        readings(context, group, |context, value| context.show(value, Format::Natural))
    }

    /// The value of an expression in the selected frame.
    pub fn read(&self, style: Style, text: &str) -> Result<Reading> {
        self.context().reading(style, text, self.context().scope())
    }

    /// A register as the selected frame has it. [`Register::all`] lists them.
    pub fn register(&self, register: Register) -> Result<RegisterValue> {
        let context = self.context();
        let show = |value: Result<Value>| context.show(&value?, Format::Natural);
        let is_pair = matches!(register, Register::Float(number) if number % 2 == 0);
        let double = is_pair.then(|| show(context.cell(Cell::Register(register), Type::DOUBLE)));
        let (bits, natural) =
            (context.register(register)?, show(context.register_value(register))?);
        Ok(RegisterValue { register, bits, natural, double: double.transpose()? })
    }

    /// The bytes from `address` on, with `None` where there is no memory.
    pub fn memory(&self, address: u32, length: u32) -> Vec<Option<u8>> {
        (0..length).map(|offset| self.simulator().byte(address.wrapping_add(offset))).collect()
    }

    /// The address that an expression gives in the selected frame, as `x` takes it.
    pub fn address(&self, text: &str) -> Result<u32> {
        self.context().address(&self.context().value_of(text)?)
    }

    /// The addresses at which a compiled function's frame keeps variables and saved registers.
    pub fn frame_contents(&self, frame: usize) -> Vec<(u32, String)> {
        let context = Context { frame, ..self.context() };
        let scope = context.scope();
        let variables = scope.locals().into_iter().filter_map(|declared| {
            let value = context.variable(&scope.resolve(&declared).ok()?).ok()?;
            Some((value.place().ok()?, declared.name))
        });
        let function = context.pc().filter(|&pc| !self.map().spot(pc).unsettled);
        let function = function.and_then(|pc| self.map().function(pc));
        let saved = function.iter().flat_map(|it| &it.saved).filter_map(|&(register, offset)| {
            let slot = context.cell(Cell::Stack(offset), Type::INT).ok()?;
            Some((slot.place().ok()?, format!("saved {register}")))
        });
        variables.chain(saved).collect()
    }

    /// The labels of data, in order of address.
    pub fn labels(&self) -> impl Iterator<Item = &Symbol> {
        let program = self.map().program();
        // A label after the last instruction has none at its own address.
        let is_code = |address: u32| {
            program.location(address).or(program.location(address.wrapping_sub(4))).is_some()
        };
        program.symbols().iter().filter(move |symbol| !is_code(symbol.address))
    }

    /// The breakpoints and watchpoints, in order of number.
    pub fn points(&self) -> impl Iterator<Item = &Point> {
        self.debuggee.points.list.iter().map(|entry| &entry.point)
    }
}

fn readings(
    context: Context,
    group: Group,
    show: fn(Context, &Value) -> Result<String>,
) -> Vec<Reading> {
    let scope = context.scope();
    let mut all = if group == Group::Globals { scope.globals() } else { scope.locals() };
    all.retain(|declared| declared.is_parameter == (group == Group::Arguments));
    let value = |declared: &Declared| show(context, &context.variable(&scope.resolve(declared)?)?);
    all.into_iter()
        .map(|declared| Reading { value: value(&declared), name: declared.name })
        .collect()
}
