import type { Vector } from "../records.js";

/** Where a viewer looks, in the model's millimetres. It holds for a viewer of any size. */
export interface Camera {
  /** The point of the model at (0, 0) of the picture plane. */
  origin: Vector;
  /** From the eye into the picture. */
  direction: Vector;
  up: Vector;
  /** From the origin, for a picture in perspective. */
  eyeDistance: number | null;
  /** The point of the picture plane in the middle of the picture, with y up. */
  centre: [x: number, y: number];
  /** How much of the picture plane is in sight. */
  size: [width: number, height: number];
}
