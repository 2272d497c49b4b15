// Everything that a function sent into the page can use.

import * as B from "@babylonjs/core";
import "@babylonjs/loaders/glTF/2.0/index.js";
import * as silt from "babylonjs-silt";
import { benchmark } from "../bench/scenes.js";
import * as sand from "../experiments/sand.js";
import * as water from "../experiments/water.js";
import * as statistics from "../support/statistics.js";
import * as engine from "./engine.js";
import * as stage from "./stage.js";

window.kit = { B, ...silt, ...engine, ...stage, ...statistics, ...sand, ...water, benchmark };
