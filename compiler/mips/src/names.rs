//! Labels: the source's own names, changed only where an assembler would take them for something else.

use cranelift_entity::EntityRef;
use hirc_ssa::{Module, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::code::Name;
use crate::options::Options;
use crate::runtime::Runtime;

/// The words that SPIM or MARS reserves, in any case: mostly mnemonics.
const RESERVED: &str = "abs add addi addiu addu and andi b bal bc1f bc1fl bc1t bc1tl bc2f bc2fl bc2t \
    bc2tl beq beql beqz bge bgeu bgez bgezal bgezall bgezl bgt bgtu bgtz bgtzl ble bleu blez blezl blt \
    bltu bltz bltzal bltzall bltzl bne bnel bnez break cache cfc0 cfc1 cfc2 clo clz cop2 ctc0 ctc1 ctc2 \
    deret di div divu ehb ei eret ext infinity ins j jal jalr jr la lb lbu ld ldc1 ldc2 ldxc1 lh lhu li \
    ll lui luxc1 lw lwc1 lwc2 lwl lwr lwxc1 madd maddu mfc0 mfc1 mfc2 mfhc1 mfhc2 mfhi mflo move movf \
    movn movt movz msub msubu mtc0 mtc1 mtc2 mthc1 mthc2 mthi mtlo mul mulo mulou mult multu mulu nan neg \
    negu nop nor not or ori pref prefx rdhwr rdpgpr rem remu rfe rol ror rotr rotrv sb sc sd sdbbp sdc1 \
    sdc2 sdxc1 seb seh seq sge sgeu sgt sgtu sh sle sleu sll sllv slt slti sltiu sltu sne sra srav srl \
    srlv ssnop sub subi subiu subu suxc1 sw swc1 swc2 swl swr swxc1 sync synci syscall teq teqi tge tgei \
    tgeiu tgeu tlbp tlbr tlbwi tlbwr tlt tlti tltiu tltu tne tnei ulh ulhu ulw ush usw wrpgpr wsbh xor xori";
/// The endings of mnemonics with a dot, such as `add.d`.
const FORMATS: [&str; 6] = ["s", "d", "w", "l", "ps", "hb"];
/// The label after all static data.
pub(crate) const DATA_END: &str = "__data_end";
/// The label of the table of file names.
pub(crate) const FILES: &str = "__files";

/// The labels of a program's symbols.
pub(crate) struct Names {
    symbols: FxHashMap<Symbol, String>,
    taken: FxHashSet<String>,
}

/// Makes labels that differ from the symbols' and from each other.
#[derive(Default)]
pub(crate) struct Labeller {
    /// The last suffix tried for each name.
    repeats: FxHashMap<String, u32>,
}

impl Labeller {
    /// The name, with a number after it if it has been taken.
    pub fn unique(&mut self, name: String, names: &Names) -> String {
        let count = self.repeats.entry(name.clone()).or_insert(0);
        loop {
            *count += 1;
            let label = if *count == 1 { name.clone() } else { format!("{name}_{count}") };
            if !names.taken.contains(&label) {
                return label;
            }
        }
    }
}

impl Names {
    pub fn new(module: &Module, options: &Options, runtime: &Runtime) -> Names {
        let target = options.target.description();
        let own = [target.entry, "__start", "__eoth", DATA_END, FILES];
        let taken = own.into_iter().map(String::from).collect();
        let mut names = Names { symbols: FxHashMap::default(), taken };
        let mut labeller = Labeller::default();
        let mut add = |names: &mut Names, symbol: Symbol, name: String| {
            let label = labeller.unique(name, names);
            names.taken.insert(label.clone());
            names.symbols.insert(symbol, label);
        };
        names.symbols.extend(module.entry.map(|id| (Symbol::Function(id), target.entry.into())));
        for (id, name) in module.externs.iter() {
            names.taken.insert(name.clone());
            names.symbols.insert(Symbol::Extern(id), name.clone());
        }
        let functions = module.live_functions().filter(|&(id, _)| module.entry != Some(id));
        let functions = functions.map(|(id, f)| (Symbol::Function(id), &f.name, f.exported));
        let data = module.layout.blocks.iter().map(|&(id, _)| (id, &module.data[id]));
        let mut wanted: Vec<_> = functions
            .chain(data.map(|(id, data)| (Symbol::Data(id), &data.name, !data.private)))
            .collect();
        wanted.sort_by_key(|&(.., public)| !public);

        let reserved: FxHashSet<&str> = RESERVED.split(' ').filter(|_| target.simulated).collect();
        for (symbol, name, public) in wanted {
            // Assembly that is linked in uses the name as it is, so it is meant for MARS.
            let as_it_is = public && options.opt.linked;
            let lower = name.to_ascii_lowercase();
            let clashes = reserved.contains(&*lower)
                || lower.rsplit_once('.').is_some_and(|(_, ending)| FORMATS.contains(&ending));
            let prefix = if clashes && !as_it_is || runtime.defines(name) { "_" } else { "" };
            add(&mut names, symbol, format!("{prefix}{}", spell(name)));
        }
        for id in module.strings.keys() {
            add(&mut names, Symbol::String(id), format!("str{}", id.index()));
        }
        names
    }

    /// The label of a symbol, if it is in the listing.
    pub fn get(&self, symbol: Symbol) -> Option<&str> {
        self.symbols.get(&symbol).map(String::as_str)
    }

    pub fn symbol(&self, symbol: Symbol) -> &str {
        &self.symbols[&symbol]
    }

    /// Writes the address of a symbol or routine. `x+-4` is the one spelling that all assemblers take.
    pub fn write(&self, out: &mut String, name: Name, offset: i32) {
        out.push_str(match name {
            Name::Symbol(symbol) => self.symbol(symbol),
            Name::Runtime(label) => label,
            Name::Table(_) => unreachable!("a table is named by its function"),
        });
        if offset != 0 {
            // MARS takes the `e+4` of `size+4` for part of a number.
            let plus = if out.ends_with(['e', 'E']) { " + " } else { "+" };
            out.push_str(&format!("{plus}{offset}"));
        }
    }
}

/// A name in the characters that a label may have.
fn spell(name: &str) -> String {
    let plain = |c: char| if c.is_ascii_alphanumeric() || c == '.' { c } else { '_' };
    let spelt: String = deunicode::deunicode(name).chars().map(plain).collect();
    if spelt.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') {
        spelt
    } else {
        format!("_{spelt}")
    }
}
