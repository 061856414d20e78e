import { reify, type Add, type FixedArray, type IsLess, type Mul, type Reified, type Where } from "secretally";
import { concat, filled, get, map, zip } from "secretally/fixed";

export type Vector<N extends number> = FixedArray<N, number>;

function dot<N extends number>(a: Vector<N>, b: Vector<N>): number {
  return zip(a, b).reduce((sum, [x, y]) => sum + x * y, 0);
}

/** A matrix whose shape is part of its type. */
export class Matrix<in out Rows extends number, in out Cols extends number> {
  private constructor(
    readonly cells: FixedArray<Rows, Vector<Cols>>,
    readonly cols: Cols,
  ) {}

  static of<Rows extends number, Cols extends number>(
    rows: Rows,
    cols: Cols,
    cellAt: (row: number, col: number) => number,
  ): Matrix<Rows, Cols> {
    return new Matrix(
      filled(rows, (row) => filled(cols, (col) => cellAt(row, col))),
      cols,
    );
  }

  get rows(): Rows {
    return this.cells.length;
  }

  get size(): Mul<Rows, Cols> {
    return (this.rows * this.cols) as Mul<Rows, Cols>;
  }

  /** Throws a `RangeError` outside the matrix. */
  at(row: number, col: number): number {
    return get(get(this.cells, row), col);
  }

  /** The caller proves that there is such a row. */
  row<Index extends number>(index: Index & Where<IsLess<Index, Rows>>): Vector<Cols> {
    return get(this.cells, index);
  }

  add(other: Matrix<Rows, Cols>): Matrix<Rows, Cols> {
    const sums = map(zip(this.cells, other.cells), ([a, b]) => map(zip(a, b), ([x, y]) => x + y));
    return new Matrix(sums, this.cols);
  }

  multiply<Width extends number>(other: Matrix<Cols, Width>): Matrix<Rows, Width> {
    const columns = other.transpose().cells;
    const products = map(this.cells, (row) => map(columns, (column) => dot(row, column)));
    return new Matrix(products, other.cols);
  }

  transpose(): Matrix<Cols, Rows> {
    return Matrix.of(this.cols, this.rows, (row, col) => this.at(col, row));
  }

  /** Puts `other` below this matrix. */
  concatenate<More extends number>(other: Matrix<More, Cols>): Matrix<Add<Rows, More>, Cols> {
    return new Matrix(concat(this.cells, other.cells), this.cols);
  }

  /** The same cells in another shape. The `this` type asks for a matrix of that size. */
  reshape<NewRows extends number, NewCols extends number>(
    this: Pick<Matrix<Rows, Cols>, "at" | "cols"> & { readonly size: Mul<NewRows, NewCols> },
    rows?: Reified<NewRows>,
    cols?: Reified<NewCols>,
  ): Matrix<NewRows, NewCols> {
    const width = reify<NewCols>(cols);
    return Matrix.of(reify<NewRows>(rows), width, (row, col) => {
      const index = row * width + col;
      return this.at(Math.floor(index / this.cols), index % this.cols);
    });
  }

  toString(): string {
    return this.cells.map((row) => row.join(" ")).join("\n");
  }
}

/** Under tspc, `zeros<3, 4>()` becomes `zeros(3, 4)`. */
export function zeros<Rows extends number, Cols extends number>(
  rows?: Reified<Rows>,
  cols?: Reified<Cols>,
): Matrix<Rows, Cols> {
  return Matrix.of(reify<Rows>(rows), reify<Cols>(cols), () => 0);
}
