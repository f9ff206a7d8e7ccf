// How large the cells of a grid are, and how much room the whole wants.

import { valueText } from "../values";
import type { Domain, Value, Variable } from "../view";

/** Up to this many values, a cell has them all as pencil marks. */
const MOST_MARKS = 25;
const LETTER = 6.6;

export interface Size {
  width: number;
  height: number;
}

export interface GridShape {
  rows: readonly string[];
  columns: readonly string[];
  /** Any of its variables, for the names of the values. */
  sample: Variable;
  scale: Domain;
  isFinite: boolean;
  /** Each cell shows one value. */
  isSolved: boolean;
}

export interface GridLayout extends Size {
  marks: readonly Value[];
  /** How many marks stand side by side. */
  across: number;
  /** A tall grid is cut into blocks that stand side by side. */
  rowsInBlock: number;
  markText(value: Value): string;
  valueText(value: Value): string;
  /** Whether some name is cut short, so that a legend is needed. */
  abbreviates: boolean;
}

/** The indexes that occur, and any whole numbers between them if those are few: a given of a puzzle is no variable. */
export function axis(indexes: readonly string[], members: readonly string[]): string[] {
  const distinct = new Set(indexes);
  const numbers = [...distinct].map(Number).sort((a, b) => a - b);
  if (!numbers.every(Number.isInteger)) return [...new Set([...members.filter((member) => distinct.has(member)), ...distinct])];
  const length = numbers.at(-1)! - numbers[0] + 1;
  return length > 2 * numbers.length ? numbers.map(String) : Array.from({ length }, (_, i) => String(numbers[0] + i));
}

const longest = (texts: readonly string[]) => texts.reduce((most, text) => Math.max(most, text.length), 1);

/** Names in so many letters: whole, or their beginnings if those tell them apart, or else the numbers. */
function namesWithin(letters: number, { sample }: GridShape, marks: readonly Value[]): (value: Value) => string {
  const names = marks.map(sample.nameOf);
  if (longest(names) <= letters || marks.length === 0) return sample.nameOf;
  const cut = (value: Value) => sample.nameOf(value).slice(0, letters);
  const isNamed = marks.some((value) => sample.nameOf(value) !== valueText(value));
  return isNamed && new Set(marks.map(cut)).size === marks.length ? cut : valueText;
}

function cellOf(shape: GridShape) {
  const { scale, sample, isFinite, isSolved } = shape;
  const marks = scale.size <= MOST_MARKS && isFinite ? scale.values() : [];
  const across = Math.ceil(Math.sqrt(marks.length));
  const down = Math.ceil(marks.length / across);
  const values = [scale.min, ...marks, scale.max];
  const [digits, letters] = [Math.min(longest(values.map(valueText)), 8), Math.min(longest(values.map(sample.nameOf)), 10)];
  const sizes = (narrowest: number, wanted: number, lowest: number, highest: number) => ({ narrowest, wanted, lowest, highest });
  const cell = isSolved
    ? sizes((marks.length ? digits : letters) * LETTER + 9, letters * LETTER + 16, 17, 36)
    : marks.length
      ? sizes(across * (digits * 6 + 3.5), across * (letters * 5.6 + 3.5), Math.max(down * 9.7, 17), down * 20)
      : sizes(digits * 14 + 22, digits * 14 + 22, 30, 34);
  return { marks, across, ...cell };
}

const axisWidth = ({ rows }: GridShape) => Math.min(longest(rows), 16) * 6.2 + 8;
const [BLOCK_GAP, HEADINGS] = [16, 44];

/** The room in which nothing of a grid is cut or scrolls, given the most height that there can be. */
export function wantedRoom(shape: GridShape, mostHeight: number): Size {
  const { wanted, lowest } = cellOf(shape);
  const height = shape.rows.length * (lowest + 1);
  const blocks = Math.ceil(height / (mostHeight - HEADINGS));
  return { width: blocks * (axisWidth(shape) + shape.columns.length * (wanted + 1) + BLOCK_GAP), height: height / blocks + HEADINGS };
}

export function layoutOf(shape: GridShape, room: Size): GridLayout {
  const { rows, columns } = shape;
  const { marks, across, narrowest, wanted, lowest, highest } = cellOf(shape);
  const mostBlocks = Math.floor((room.width + BLOCK_GAP) / (axisWidth(shape) + columns.length * (narrowest + 1) + BLOCK_GAP));
  const rowsThatFit = Math.max(Math.floor((room.height - HEADINGS) / (lowest + 1)), 8);
  // A square one is a board, and stays whole.
  const blocks = rows.length === columns.length ? 1 : Math.max(Math.min(Math.ceil(rows.length / rowsThatFit), mostBlocks), 1);
  const rowsInBlock = Math.ceil(rows.length / blocks);
  const fit = (space: number, count: number, least: number, most: number) => Math.floor(Math.max(Math.min(space / count - 1, most), least));
  const height = fit(room.height - HEADINGS, rowsInBlock, lowest, highest);
  const blockWidth = (room.width + BLOCK_GAP) / blocks - BLOCK_GAP - axisWidth(shape);
  const width = fit(blockWidth, columns.length, narrowest, Math.max(wanted, height * 1.5, marks.length || shape.isSolved ? 0 : 110));
  const markText = namesWithin(Math.max(Math.floor((width / across - 3) / 5.6), 1), shape, marks);
  const wholeText = namesWithin(Math.max(Math.floor((width - 4) / LETTER), 1), shape, marks);
  const abbreviates = marks.some((value) => (shape.isSolved ? wholeText : markText)(value) !== shape.sample.nameOf(value));
  return { width, height, marks, across, rowsInBlock, markText, valueText: wholeText, abbreviates };
}
