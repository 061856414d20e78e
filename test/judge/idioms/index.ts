import type { Idiom } from "../idiom.js";
import { aliases } from "./aliases.js";
import { classes } from "./classes.js";
import { closures } from "./closures.js";
import { collections } from "./collections.js";
import { containers } from "./containers.js";
import { control } from "./control.js";
import { decorators } from "./decorators.js";
import { errors } from "./errors.js";
import { events } from "./events.js";
import { generic } from "./generic.js";
import { implicit } from "./implicit.js";
import { iterators } from "./iterators.js";
import { objects } from "./objects.js";
import { printing } from "./printing.js";
import { promises } from "./promises.js";
import { registered } from "./registered.js";
import { shared } from "./shared.js";
import { streams } from "./streams.js";
import { strings } from "./strings.js";
import { wiring } from "./wiring.js";

const FAMILIES = {
  objects,
  aliases,
  classes,
  decorators,
  closures,
  registered,
  implicit,
  collections,
  iterators,
  promises,
  streams,
  events,
  containers,
  errors,
  generic,
  shared,
  wiring,
  strings,
  control,
  printing,
};

export const IDIOMS: readonly Idiom[] = Object.entries(FAMILIES).flatMap(([family, members]) =>
  members.map((idiom) => ({ ...idiom, name: `${family}/${idiom.name}` })),
);
