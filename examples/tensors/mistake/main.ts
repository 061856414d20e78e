import { zeros } from "../src/matrix.js";
import { newKey, tag } from "../src/tag.js";

zeros<3, 4>().add(zeros<4, 3>());
zeros<3, 4>().multiply(zeros<5, 2>());
zeros<3, 4>().concatenate(zeros<2, 5>());
zeros<3, 4>().reshape<5, 2>();
zeros<3, 4>().row(3);
tag("text", newKey(16));
