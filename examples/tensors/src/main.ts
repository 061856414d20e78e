import { Matrix, zeros } from "./matrix.js";
import { newKey, tag } from "./tag.js";

const counting = Matrix.of(3, 4, (row, col) => row * 4 + col).add(zeros<3, 4>());
const gram: Matrix<3, 3> = counting.multiply(counting.transpose());
const padded: Matrix<4, 3> = gram.concatenate(zeros<1, 3>());
const wide: Matrix<2, 6> = padded.reshape<2, 6>();

console.log(wide.toString());
console.log(`The last row has ${wide.row(1).length} cells.`);
console.log(`The tag has ${tag(wide.toString(), newKey(32)).length} bytes.`);
