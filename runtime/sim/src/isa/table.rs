//! Every real instruction: MIPS32 with floating point, and the parts of release 2 that compilers emit.

use super::Class;
use super::form::{self, Form};

macro_rules! instructions {
    ($($op:ident $name:literal $bits:literal $form:ident $class:ident;)*) => {
        /// An operation.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Op { $($op),* }

        impl Op {
            /// Every operation, indexed by `op as usize`.
            pub const ALL: &[Self] = &[$(Self::$op),*];

            pub fn name(self) -> &'static str {
                match self { $(Self::$op => $name),* }
            }

            /// The encoding with every operand zero.
            pub fn bits(self) -> u32 {
                match self { $(Self::$op => $bits),* }
            }

            /// The operands, in the order in which they are written.
            pub fn fields(self) -> Form {
                match self { $(Self::$op => form::$form),* }
            }

            pub const fn class(self) -> Class {
                match self { $(Self::$op => Class::$class),* }
            }
        }
    };
}

instructions! {
    // Arithmetic and logic
    Sll "sll" 0x0000_0000 SHIFT Other;
    Srl "srl" 0x0000_0002 SHIFT Other;
    Sra "sra" 0x0000_0003 SHIFT Other;
    Rotr "rotr" 0x0020_0002 SHIFT Other;
    Sllv "sllv" 0x0000_0004 SHIFT_BY Other;
    Srlv "srlv" 0x0000_0006 SHIFT_BY Other;
    Srav "srav" 0x0000_0007 SHIFT_BY Other;
    Rotrv "rotrv" 0x0000_0046 SHIFT_BY Other;
    Add "add" 0x0000_0020 THREE Other;
    Addu "addu" 0x0000_0021 THREE Other;
    Sub "sub" 0x0000_0022 THREE Other;
    Subu "subu" 0x0000_0023 THREE Other;
    And "and" 0x0000_0024 THREE Other;
    Or "or" 0x0000_0025 THREE Other;
    Xor "xor" 0x0000_0026 THREE Other;
    Nor "nor" 0x0000_0027 THREE Other;
    Slt "slt" 0x0000_002a THREE Other;
    Sltu "sltu" 0x0000_002b THREE Other;
    Movz "movz" 0x0000_000a THREE Other;
    Movn "movn" 0x0000_000b THREE Other;
    Movf "movf" 0x0000_0001 ON_FLAG Other;
    Movt "movt" 0x0001_0001 ON_FLAG Other;
    Addi "addi" 0x2000_0000 SIGNED Other;
    Addiu "addiu" 0x2400_0000 SIGNED Other;
    Slti "slti" 0x2800_0000 SIGNED Other;
    Sltiu "sltiu" 0x2c00_0000 SIGNED Other;
    Andi "andi" 0x3000_0000 UNSIGNED Other;
    Ori "ori" 0x3400_0000 UNSIGNED Other;
    Xori "xori" 0x3800_0000 UNSIGNED Other;
    Lui "lui" 0x3c00_0000 UPPER Other;
    Clz "clz" 0x7000_0020 FROM_S Other;
    Clo "clo" 0x7000_0021 FROM_S Other;
    Seb "seb" 0x7c00_0420 FROM_T Other;
    Seh "seh" 0x7c00_0620 FROM_T Other;
    Wsbh "wsbh" 0x7c00_00a0 FROM_T Other;
    Ext "ext" 0x7c00_0000 BITS Other;
    Ins "ins" 0x7c00_0004 BITS Other;

    // HI and LO
    Mul "mul" 0x7000_0002 THREE Multiply;
    Mult "mult" 0x0000_0018 PAIR Multiply;
    Multu "multu" 0x0000_0019 PAIR Multiply;
    Madd "madd" 0x7000_0000 PAIR Multiply;
    Maddu "maddu" 0x7000_0001 PAIR Multiply;
    Msub "msub" 0x7000_0004 PAIR Multiply;
    Msubu "msubu" 0x7000_0005 PAIR Multiply;
    Div "div" 0x0000_001a PAIR Divide;
    Divu "divu" 0x0000_001b PAIR Divide;
    Mfhi "mfhi" 0x0000_0010 RESULT Other;
    Mthi "mthi" 0x0000_0011 SOURCE Other;
    Mflo "mflo" 0x0000_0012 RESULT Other;
    Mtlo "mtlo" 0x0000_0013 SOURCE Other;

    // Memory
    Lb "lb" 0x8000_0000 LOAD Load;
    Lh "lh" 0x8400_0000 LOAD Load;
    Lwl "lwl" 0x8800_0000 LOAD Load;
    Lw "lw" 0x8c00_0000 LOAD Load;
    Lbu "lbu" 0x9000_0000 LOAD Load;
    Lhu "lhu" 0x9400_0000 LOAD Load;
    Lwr "lwr" 0x9800_0000 LOAD Load;
    Ll "ll" 0xc000_0000 LOAD Load;
    Sb "sb" 0xa000_0000 STORE Store;
    Sh "sh" 0xa400_0000 STORE Store;
    Swl "swl" 0xa800_0000 STORE Store;
    Sw "sw" 0xac00_0000 STORE Store;
    Swr "swr" 0xb800_0000 STORE Store;
    Sc "sc" 0xe000_0000 LOAD Store;
    Lwc1 "lwc1" 0xc400_0000 LOAD_S Load;
    Ldc1 "ldc1" 0xd400_0000 LOAD_D Load;
    Swc1 "swc1" 0xe400_0000 STORE_S Store;
    Sdc1 "sdc1" 0xf400_0000 STORE_D Store;
    Lwxc1 "lwxc1" 0x4c00_0000 LOAD_INDEXED_S Load;
    Ldxc1 "ldxc1" 0x4c00_0001 LOAD_INDEXED_D Load;
    Swxc1 "swxc1" 0x4c00_0008 STORE_INDEXED_S Store;
    Sdxc1 "sdxc1" 0x4c00_0009 STORE_INDEXED_D Store;

    // Branches and jumps
    Beq "beq" 0x1000_0000 BRANCH_PAIR Branch;
    Bne "bne" 0x1400_0000 BRANCH_PAIR Branch;
    Blez "blez" 0x1800_0000 BRANCH_ZERO Branch;
    Bgtz "bgtz" 0x1c00_0000 BRANCH_ZERO Branch;
    Bltz "bltz" 0x0400_0000 BRANCH_ZERO Branch;
    Bgez "bgez" 0x0401_0000 BRANCH_ZERO Branch;
    Bltzal "bltzal" 0x0410_0000 BRANCH_ZERO Branch;
    Bgezal "bgezal" 0x0411_0000 BRANCH_ZERO Branch;
    Bc1f "bc1f" 0x4500_0000 BRANCH_FLAG Branch;
    Bc1t "bc1t" 0x4501_0000 BRANCH_FLAG Branch;
    Beql "beql" 0x5000_0000 BRANCH_PAIR Branch;
    Bnel "bnel" 0x5400_0000 BRANCH_PAIR Branch;
    Blezl "blezl" 0x5800_0000 BRANCH_ZERO Branch;
    Bgtzl "bgtzl" 0x5c00_0000 BRANCH_ZERO Branch;
    Bltzl "bltzl" 0x0402_0000 BRANCH_ZERO Branch;
    Bgezl "bgezl" 0x0403_0000 BRANCH_ZERO Branch;
    Bltzall "bltzall" 0x0412_0000 BRANCH_ZERO Branch;
    Bgezall "bgezall" 0x0413_0000 BRANCH_ZERO Branch;
    Bc1fl "bc1fl" 0x4502_0000 BRANCH_FLAG Branch;
    Bc1tl "bc1tl" 0x4503_0000 BRANCH_FLAG Branch;
    J "j" 0x0800_0000 JUMP Jump;
    Jal "jal" 0x0c00_0000 JUMP Jump;
    Jr "jr" 0x0000_0008 SOURCE Jump;
    Jalr "jalr" 0x0000_0009 FROM_S Jump;

    // Exceptions and coprocessor 0
    Syscall "syscall" 0x0000_000c CODE Other;
    Break "break" 0x0000_000d CODE Other;
    Sync "sync" 0x0000_000f NONE Other;
    Tge "tge" 0x0000_0030 TRAP Other;
    Tgeu "tgeu" 0x0000_0031 TRAP Other;
    Tlt "tlt" 0x0000_0032 TRAP Other;
    Tltu "tltu" 0x0000_0033 TRAP Other;
    Teq "teq" 0x0000_0034 TRAP Other;
    Tne "tne" 0x0000_0036 TRAP Other;
    Tgei "tgei" 0x0408_0000 TRAP_SIGNED Other;
    Tgeiu "tgeiu" 0x0409_0000 TRAP_SIGNED Other;
    Tlti "tlti" 0x040a_0000 TRAP_SIGNED Other;
    Tltiu "tltiu" 0x040b_0000 TRAP_SIGNED Other;
    Teqi "teqi" 0x040c_0000 TRAP_SIGNED Other;
    Tnei "tnei" 0x040e_0000 TRAP_SIGNED Other;
    Mfc0 "mfc0" 0x4000_0000 FROM_CONTROL Other;
    Mtc0 "mtc0" 0x4080_0000 TO_CONTROL Other;
    Eret "eret" 0x4200_0018 NONE Other;
    Rfe "rfe" 0x4200_0010 NONE Other;

    // Floating point
    Mfc1 "mfc1" 0x4400_0000 FROM_SINGLE Other;
    Cfc1 "cfc1" 0x4440_0000 FROM_CONTROL Other;
    Mfhc1 "mfhc1" 0x4460_0000 FROM_DOUBLE Other;
    Mtc1 "mtc1" 0x4480_0000 TO_SINGLE Other;
    Ctc1 "ctc1" 0x44c0_0000 TO_CONTROL Other;
    Mthc1 "mthc1" 0x44e0_0000 TO_DOUBLE Other;
    AddS "add.s" 0x4600_0000 SSS Other;
    SubS "sub.s" 0x4600_0001 SSS Other;
    MulS "mul.s" 0x4600_0002 SSS Multiply;
    DivS "div.s" 0x4600_0003 SSS Divide;
    SqrtS "sqrt.s" 0x4600_0004 SS Divide;
    AbsS "abs.s" 0x4600_0005 SS Other;
    MovS "mov.s" 0x4600_0006 SS Other;
    NegS "neg.s" 0x4600_0007 SS Other;
    RoundWS "round.w.s" 0x4600_000c SS Other;
    TruncWS "trunc.w.s" 0x4600_000d SS Other;
    CeilWS "ceil.w.s" 0x4600_000e SS Other;
    FloorWS "floor.w.s" 0x4600_000f SS Other;
    CvtWS "cvt.w.s" 0x4600_0024 SS Other;
    MovfS "movf.s" 0x4600_0011 SS_FLAG Other;
    MovtS "movt.s" 0x4601_0011 SS_FLAG Other;
    MovzS "movz.s" 0x4600_0012 SS_INTEGER Other;
    MovnS "movn.s" 0x4600_0013 SS_INTEGER Other;
    CompareS "c.cond.s" 0x4600_0030 COMPARE_S Other;
    MaddS "madd.s" 0x4c00_0020 SSSS Multiply;
    MsubS "msub.s" 0x4c00_0028 SSSS Multiply;
    NmaddS "nmadd.s" 0x4c00_0030 SSSS Multiply;
    NmsubS "nmsub.s" 0x4c00_0038 SSSS Multiply;
    AddD "add.d" 0x4620_0000 DDD Other;
    SubD "sub.d" 0x4620_0001 DDD Other;
    MulD "mul.d" 0x4620_0002 DDD Multiply;
    DivD "div.d" 0x4620_0003 DDD Divide;
    SqrtD "sqrt.d" 0x4620_0004 DD Divide;
    AbsD "abs.d" 0x4620_0005 DD Other;
    MovD "mov.d" 0x4620_0006 DD Other;
    NegD "neg.d" 0x4620_0007 DD Other;
    RoundWD "round.w.d" 0x4620_000c SD Other;
    TruncWD "trunc.w.d" 0x4620_000d SD Other;
    CeilWD "ceil.w.d" 0x4620_000e SD Other;
    FloorWD "floor.w.d" 0x4620_000f SD Other;
    CvtWD "cvt.w.d" 0x4620_0024 SD Other;
    MovfD "movf.d" 0x4620_0011 DD_FLAG Other;
    MovtD "movt.d" 0x4621_0011 DD_FLAG Other;
    MovzD "movz.d" 0x4620_0012 DD_INTEGER Other;
    MovnD "movn.d" 0x4620_0013 DD_INTEGER Other;
    CompareD "c.cond.d" 0x4620_0030 COMPARE_D Other;
    MaddD "madd.d" 0x4c00_0021 DDDD Multiply;
    MsubD "msub.d" 0x4c00_0029 DDDD Multiply;
    NmaddD "nmadd.d" 0x4c00_0031 DDDD Multiply;
    NmsubD "nmsub.d" 0x4c00_0039 DDDD Multiply;
    CvtSD "cvt.s.d" 0x4620_0020 SD Other;
    CvtSW "cvt.s.w" 0x4680_0020 SS Other;
    CvtDS "cvt.d.s" 0x4600_0021 DS Other;
    CvtDW "cvt.d.w" 0x4680_0021 DS Other;

    // A word that is none of the above. It is held in `imm`.
    Illegal ".word" 0xffff_ffff NONE Other;
}

impl Op {
    /// Whether this is a branch or a jump, and so may have a delay slot.
    pub const fn transfers_control(self) -> bool {
        matches!(self.class(), Class::Branch | Class::Jump)
    }

    /// For a load or store, what its address must be a multiple of.
    pub fn access_size(self) -> Option<u32> {
        use Op::*;
        matches!(self.class(), Class::Load | Class::Store).then_some(match self {
            Lb | Lbu | Sb | Lwl | Lwr | Swl | Swr => 1,
            Lh | Lhu | Sh => 2,
            Ldc1 | Sdc1 | Ldxc1 | Sdxc1 => 8,
            _ => 4,
        })
    }

    /// Whether this leaves a return address in a register.
    pub const fn links(self) -> bool {
        matches!(
            self,
            Self::Jal | Self::Jalr | Self::Bltzal | Self::Bgezal | Self::Bltzall | Self::Bgezall
        )
    }

    /// Whether this is a "branch likely", which skips the next instruction when it is not taken.
    pub const fn is_likely(self) -> bool {
        use Op::*;
        matches!(
            self,
            Beql | Bnel | Blezl | Bgtzl | Bltzl | Bgezl | Bltzall | Bgezall | Bc1fl | Bc1tl
        )
    }

    /// Whether this is `c.cond.s` or `c.cond.d`, whose condition is held in `imm`.
    pub const fn compares(self) -> bool {
        matches!(self, Self::CompareS | Self::CompareD)
    }
}
