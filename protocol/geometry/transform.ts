import { add, addScaled, cross, dot, RADIANS_PER_DEGREE, scale, type Vector } from './vector.js';

/** The images of the x, y and z axes, and of the origin. */
export type Transform = readonly [Vector, Vector, Vector, Vector];

export const IDENTITY: Transform = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
  [0, 0, 0],
];

/** A direction, which the origin does not move. */
export const turned = (axes: Transform, direction: Vector): Vector =>
  addScaled(addScaled(scale(axes[0], direction[0]), axes[1], direction[1]), axes[2], direction[2]);

export const transformed = (transform: Transform, point: Vector): Vector =>
  add(turned(transform, point), transform[3]);

/** The last is applied first. */
export const composed = (...transforms: Transform[]): Transform =>
  transforms.reduce((outer, [x, y, z, origin]) => [
    turned(outer, x),
    turned(outer, y),
    turned(outer, z),
    transformed(outer, origin),
  ]);

export function inverted([x, y, z, origin]: Transform): Transform {
  const volume = dot(x, cross(y, z));
  const rows = [cross(y, z), cross(z, x), cross(x, y)];
  const back = (vector: Vector): Vector => [
    dot(rows[0], vector) / volume,
    dot(rows[1], vector) / volume,
    dot(rows[2], vector) / volume,
  ];
  return [back(IDENTITY[0]), back(IDENTITY[1]), back(IDENTITY[2]), scale(back(origin), -1)];
}

export const translation = (by: Vector): Transform => [IDENTITY[0], IDENTITY[1], IDENTITY[2], by];

export const scaling = ([x, y, z]: Vector): Transform => [[x, 0, 0], [0, y, 0], [0, 0, z], IDENTITY[3]];

export function rotation(axis: Vector, degrees: number): Transform {
  const turn = (vector: Vector): Vector => rotated(vector, axis, degrees * RADIANS_PER_DEGREE);
  return [turn(IDENTITY[0]), turn(IDENTITY[1]), turn(IDENTITY[2]), IDENTITY[3]];
}

/** Rodrigues' formula. The axis has length 1, and the angle is in radians. */
export function rotated(vector: Vector, axis: Vector, angle: number): Vector {
  const cos = Math.cos(angle);
  const inPlane = addScaled(scale(vector, cos), cross(axis, vector), Math.sin(angle));
  return addScaled(inPlane, axis, dot(axis, vector) * (1 - cos));
}
