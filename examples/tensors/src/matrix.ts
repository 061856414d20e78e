import { reify, type Add, type Mul, type Reified } from "secretally";

/** A matrix whose shape is part of its type. */
export class Matrix<in out Rows extends number, in out Cols extends number> {
  private readonly cells: Float64Array;

  constructor(
    readonly rows: Rows,
    readonly cols: Cols,
    cellAt: (row: number, col: number) => number,
  ) {
    this.cells = Float64Array.from({ length: rows * cols }, (_, index) =>
      cellAt(Math.floor(index / cols), index % cols),
    );
  }

  at(row: number, col: number): number {
    const cell = col >= 0 && col < this.cols ? this.cells[row * this.cols + col] : undefined;
    if (cell === undefined) throw new RangeError(`A ${this.rows} x ${this.cols} matrix has no cell (${row}, ${col}).`);
    return cell;
  }

  add(other: Matrix<Rows, Cols>): Matrix<Rows, Cols> {
    return new Matrix(this.rows, this.cols, (row, col) => this.at(row, col) + other.at(row, col));
  }

  multiply<Width extends number>(other: Matrix<Cols, Width>): Matrix<Rows, Width> {
    return new Matrix(this.rows, other.cols, (row, col) => {
      let sum = 0;
      for (let inner = 0; inner < this.cols; inner++) sum += this.at(row, inner) * other.at(inner, col);
      return sum;
    });
  }

  transpose(): Matrix<Cols, Rows> {
    return new Matrix(this.cols, this.rows, (row, col) => this.at(col, row));
  }

  /** Puts `other` below this matrix. */
  concatenate<More extends number>(other: Matrix<More, Cols>): Matrix<Add<Rows, More>, Cols> {
    const rows = (this.rows + other.rows) as Add<Rows, More>;
    return new Matrix(rows, this.cols, (row, col) =>
      row < this.rows ? this.at(row, col) : other.at(row - this.rows, col),
    );
  }

  get size(): Mul<Rows, Cols> {
    return this.cells.length as Mul<Rows, Cols>;
  }

  /** The same cells in another shape. The `this` type asks for a matrix of that size. */
  reshape<NewRows extends number, NewCols extends number>(
    this: Pick<Matrix<Rows, Cols>, "at" | "cols"> & { readonly size: Mul<NewRows, NewCols> },
    rows?: Reified<NewRows>,
    cols?: Reified<NewCols>,
  ): Matrix<NewRows, NewCols> {
    const width = reify<NewCols>(cols);
    return new Matrix(reify<NewRows>(rows), width, (row, col) => {
      const index = row * width + col;
      return this.at(Math.floor(index / this.cols), index % this.cols);
    });
  }

  toString(): string {
    return Array.from({ length: this.rows }, (_, row) =>
      this.cells.subarray(row * this.cols, (row + 1) * this.cols).join(" "),
    ).join("\n");
  }
}

/** Under tspc, `zeros<3, 4>()` becomes `zeros(3, 4)`. */
export function zeros<Rows extends number, Cols extends number>(
  rows?: Reified<Rows>,
  cols?: Reified<Cols>,
): Matrix<Rows, Cols> {
  return new Matrix(reify<Rows>(rows), reify<Cols>(cols), () => 0);
}
