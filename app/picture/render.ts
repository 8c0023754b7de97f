import { availableParallelism } from 'node:os';
import { startCrew } from '../../environment/light/node-crew.js';
import { Tracer } from '../../environment/light/tracer.js';
import {
  type Bounds,
  boundsOf,
  distance,
  isEmpty,
  mix,
  subtract,
  unionOf,
  type Vector,
  vectorAt,
} from '../../protocol/vector.js';
import type { Piece } from '../scenery.js';
import { type Camera, directionOf, frame, type Viewpoint } from './camera.js';
import { Samples, SurfaceReader } from './samples.js';
import { backdropAt, byteOf, type Daylight, shade } from './shading.js';
import { castShadows, PATTERN, type Strip } from './shadows.js';

export interface Picture {
  width: number;
  height: number;
  /** Red, green and blue for each pixel. */
  data: Uint8Array;
}

export interface PictureOptions {
  threads?: number;
  size?: readonly [number, number];
  sun?: { zenith: number; azimuth: number };
}

/** Samples along each side of a pixel. */
const FINENESS = 2;
const STRIP_PIXELS = 48;
const GARDEN_VIEW: Viewpoint = { azimuth: 168, elevation: 11, distance: 2 };
const FIGURE_VIEW: Viewpoint = { azimuth: 180, elevation: 0, distance: 20 };
const GRAVEL: Vector = [0.42, 0.4, 0.3];

/** Ray traces the pieces under a sun and a sky. A flat figure is shown from the front, without a ground. */
export async function render(pieces: readonly Piece[], options: PictureOptions): Promise<Picture> {
  const clouds = pieces.map(({ mesh, at }) => ({ vertices: mesh.vertices, at }));
  const found = unionOf(clouds.map(({ vertices, at }) => boundsOf(vertices, at)));
  const bounds: Bounds =
    isEmpty(found) || distance(found.min, found.max) === 0 ? { min: [-1, 0, -1], max: [1, 1, 1] } : found;
  const size = distance(bounds.min, bounds.max);
  const isFlat = pieces.length === 1 && bounds.max[2] - bounds.min[2] < 0.03 * size;
  const camera = frame(clouds, bounds, isFlat ? FIGURE_VIEW : GARDEN_VIEW, options.size);
  const centre = mix(bounds.min, bounds.max, 0.5);
  // Roots and hanging models stay in sight.
  const groundY = bounds.min[1] < -0.05 * size ? bounds.min[1] : 0;

  const crew = await startCrew(options.threads ?? availableParallelism());
  try {
    const tracer = new Tracer(crew, { centre, groundY });
    await tracer.setScene(pieces.map(({ mesh, at }) => ({ geometry: mesh, at })));
    const reader = new SurfaceReader(
      pieces,
      tracer,
      isFlat ? undefined : { y: groundY - centre[1], albedo: GRAVEL },
    );
    return await expose(
      tracer,
      reader,
      { ...camera, eye: subtract(camera.eye, centre) },
      daylight(options, size),
    );
  } finally {
    await crew.close();
  }
}

function daylight({ sun }: PictureOptions, size: number): Daylight {
  return {
    sun: Float32Array.from(
      sun && sun.zenith < 90 ? directionOf(sun.azimuth, 90 - sun.zenith) : directionOf(222, 48),
    ),
    sunlight: [1.4, 1.3, 1.1],
    skylight: [0.5, 0.57, 0.7],
    fill: 0.1,
    zenith: [0.62, 0.74, 0.9],
    horizon: [0.86, 0.87, 0.84],
    hazeDistance: 0.8 * size,
  };
}

/** Works in strips, so that memory does not grow with the picture's height. */
async function expose(
  tracer: Tracer,
  reader: SurfaceReader,
  camera: Camera,
  light: Daylight,
): Promise<Picture> {
  const picture = {
    width: camera.width,
    height: camera.height,
    data: new Uint8Array(3 * camera.width * camera.height),
  };
  const width = FINENESS * camera.width;
  const samples = new Samples(width * (FINENESS * STRIP_PIXELS + PATTERN));
  const room = new Float32Array(6 * samples.surface.length);
  for (let y = 0; y < camera.height; y += STRIP_PIXELS) {
    // Extra rows above and below let the sky light be pooled across strips.
    const strip = {
      width,
      top: FINENESS * y - PATTERN / 2,
      rows: FINENESS * Math.min(STRIP_PIXELS, camera.height - y) + PATTERN,
    };
    const rays = cameraRays(camera, strip, room);
    reader.read(rays, await tracer.cast(rays), samples);
    await castShadows(tracer, samples, strip, vectorAt(light.sun, 0), room);
    develop(samples, strip, light, picture, y);
  }
  return picture;
}

function cameraRays(
  { eye, corner, right, down }: Camera,
  { width, rows, top }: Strip,
  room: Float32Array,
): Float32Array {
  for (let i = 0; i < width * rows; i++) {
    const column = i % width;
    const row = top + Math.floor(i / width);
    // The grid is turned a little, which smooths upright and level edges better.
    const x = (column + 0.25 + 0.5 * (row & 1)) / FINENESS;
    const y = (row + 0.75 - 0.5 * (column & 1)) / FINENESS;
    for (let axis = 0; axis < 3; axis++) {
      room[6 * i + axis] = eye[axis];
      room[6 * i + 3 + axis] = corner[axis] + x * right[axis] + y * down[axis];
    }
  }
  return room.subarray(0, 6 * width * rows);
}

function develop(
  samples: Samples,
  strip: Strip,
  light: Daylight,
  { width, height, data }: Picture,
  firstRow: number,
): void {
  const sum = new Float64Array(3);
  for (let y = firstRow; y < Math.min(height, firstRow + STRIP_PIXELS); y++) {
    const backdrop = backdropAt(light, 1 - y / height);
    for (let x = 0; x < width; x++) {
      const first = (FINENESS * y - strip.top) * strip.width + FINENESS * x;
      for (let row = 0; row < FINENESS; row++) {
        for (let column = 0; column < FINENESS; column++)
          shade(samples, first + row * strip.width + column, light, backdrop, sum);
      }
      for (let channel = 0; channel < 3; channel++) {
        data[3 * (y * width + x) + channel] = byteOf(sum[channel] / (FINENESS * FINENESS));
        sum[channel] = 0;
      }
    }
  }
}
