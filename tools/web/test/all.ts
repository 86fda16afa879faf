// The tests share one browser, so they are one program.

import "./run.ts";
import "./edit.ts";
import "./debug.ts";
import "./devices.ts";
import "./keep.ts";
import "./same.ts";
