// The build turns an example's file into a string.

declare module "*.c" { const text: string; export default text; }
declare module "*.cpp" { const text: string; export default text; }
declare module "*.s" { const text: string; export default text; }
declare module "*.in" { const text: string; export default text; }
declare module "*.out" { const text: string; export default text; }
declare module "*.hir" { const text: string; export default text; }
declare module "*.infix" { const text: string; export default text; }
declare module "*.nuiyap" { const text: string; export default text; }
declare module "*.simple" { const text: string; export default text; }
declare module "*.tinyc" { const text: string; export default text; }
