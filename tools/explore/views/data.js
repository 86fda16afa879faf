// The types of `src/data.rs`, and the data that the views draw. A *row* is an index into `source`, or NO_ROW.

/** @typedef {[text: string, row: number]} Line */

/**
 * @typedef {object} Block
 * @property {Line[]} lines The label, the instructions and the jump.
 * @property {[to: number, label: string][]} edges
 */

/** @typedef {{name: string, row: number, blocks: Block[]}} Graph */

/**
 * @typedef {object} Step An instruction, as the linear scan saw it. Step i reads at position 2i and writes at 2i + 1.
 * @property {string} text
 * @property {number} row
 * @property {boolean} starts Whether it is the first of a block.
 * @property {boolean} call
 */

/**
 * @typedef {object} Piece A stretch of positions in which a value stays in one place.
 * @property {number} from
 * @property {number} to
 * @property {string} place
 * @property {"temporary" | "saved" | "spilled" | "constant"} kind
 */

/** @typedef {{name: string, variable: string | null, pieces: Piece[], uses: number[]}} Interval */
/** @typedef {{name: string, steps: Step[], intervals: Interval[]}} Allocation */

/**
 * @typedef {object} Run
 * @property {number} instructions
 * @property {number} cost
 * @property {string} ending
 * @property {string} output
 * @property {number[]} mipsTimes How often each line of MIPS ran.
 * @property {number[]} rowTimes How often each row ran.
 * @property {number[]} rowInstructions How many instructions ran for each row.
 */

/**
 * @typedef {object} Level
 * @property {string} name
 * @property {{name: string, graphs: number[]}[]} passes Each lists indices into `Data.graphs`.
 * @property {Line[]} mips
 * @property {number} size The instructions of the program's own functions.
 * @property {Allocation[]} allocations
 * @property {Run | null} run
 */

/**
 * @typedef {object} Data
 * @property {string} title
 * @property {number} level The one to show first.
 * @property {[text: string, number: number][]} source A file's name has the number 0.
 * @property {[name: string, row: number][]} files The row of each file's first line, in order.
 * @property {Line[]} hir
 * @property {Graph[]} graphs
 * @property {Level[]} levels
 */

export const NO_ROW = -1;

/** @type {Data} */
export let data;

/** @param {Data} stages */
export const setData = (stages) => (data = stages);

/** @param {number} row */
export const lineNumber = (row) => data.source[row][1];
