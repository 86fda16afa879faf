//! HIR, the three-address code of hirc: types, parser, printer and verifier.
