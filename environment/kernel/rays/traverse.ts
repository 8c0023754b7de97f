// The tree, as fold.ts writes it. Every field is four lanes of 32 bits.
//   node, 112 bytes:   minX maxX minY maxY minZ maxZ | child
//   packet, 176 bytes: ax ay az bx by bz cx cy cz | triangle | surface
// A surface has its sign bit set if it is the wall of a stem or a sphere, which rays may leave from within.
// A child is an address; its lowest bit is set if a packet of four triangles stands there.

export const NODE_BYTES: usize = 112;
export const CHILDREN: usize = 96;
export const VERTEX: usize = 48;
export const TRIANGLES: usize = 144;
export const SURFACES: usize = 160;

const STACK_BYTES: usize = 4096;
const BEAM_BYTES: usize = 4608;
/** Keeps the box test conservative under rounding: Ize (2013), Journal of Computer Graphics Techniques 2(2). */
export const FAR_MARGIN: f32 = 1.000002;

/** This thread's own memory: 64 bytes for spilled lanes, then the rest in this order. */
let scratch: usize = 0;
export let stack: usize = 0;
export let beamMemory: usize = 0;
export let workspace: usize = 0;

export let hitDistance: f32 = 0;
/** The address of the hit triangle's lane in its packet. */
export let hitLane: usize = 0;
/** The weights of the triangle's second and third vertex. */
export let hitU: f32 = 0;
export let hitV: f32 = 0;

export function setScratch(address: usize): void {
  scratch = address;
  stack = address + 64;
  beamMemory = stack + STACK_BYTES;
  workspace = beamMemory + BEAM_BYTES;
}

/** The workspace starts with 32 bytes for each waveband. */
export function slot(band: i32, field: usize): usize {
  return workspace + 32 * <usize>band + field;
}

/** A zero component would make 0 × infinity for a ray that starts on a box's face. */
export function inverse(component: f32): f32 {
  return 1 / copysign<f32>(max<f32>(abs<f32>(component), 1e-20), component);
}

function slab(bound: usize, origin: v128, scale: v128): v128 {
  return f32x4.mul(f32x4.sub(v128.load(bound), origin), scale);
}

function sheared(across: usize, origin: v128, along: v128, shear: v128): v128 {
  return f32x4.sub(f32x4.sub(v128.load(across), origin), f32x4.mul(along, shear));
}

function edge(ax: v128, ay: v128, bx: v128, by: v128): v128 {
  return f32x4.sub(f32x4.mul(ax, by), f32x4.mul(ay, bx));
}

/**
 * Finds the nearest triangle within `reach`, or with `anyHit` the first that it comes upon.
 * The triangle test is that of Woop, Benthin and Wald (2013), under which no ray slips through an edge.
 */
export function traverse(
  root: usize,
  ox: f32,
  oy: f32,
  oz: f32,
  dx: f32,
  dy: f32,
  dz: f32,
  reach: f32,
  skipped: i32,
  anyHit: bool,
): bool {
  const originX = f32x4.splat(ox),
    originY = f32x4.splat(oy),
    originZ = f32x4.splat(oz);
  const scaleX = f32x4.splat(inverse(dx)),
    scaleY = f32x4.splat(inverse(dy)),
    scaleZ = f32x4.splat(inverse(dz));
  const nearX: usize = (reinterpret<u32>(dx) >>> 31) << 4;
  const nearY: usize = 32 + ((reinterpret<u32>(dy) >>> 31) << 4);
  const nearZ: usize = 64 + ((reinterpret<u32>(dz) >>> 31) << 4);

  // Name the axes so that the ray runs mostly along w.
  const alongX = abs<f32>(dx) >= abs<f32>(dy) && abs<f32>(dx) >= abs<f32>(dz);
  const alongY = !alongX && abs<f32>(dy) >= abs<f32>(dz);
  const axisW: usize = alongX ? 0 : alongY ? 16 : 32;
  const axisU: usize = alongX ? 16 : alongY ? 32 : 0;
  const axisV: usize = alongX ? 32 : alongY ? 0 : 16;
  const scaleW: f32 = 1 / (alongX ? dx : alongY ? dy : dz);
  const originW = f32x4.splat(alongX ? ox : alongY ? oy : oz);
  const originU = f32x4.splat(alongX ? oy : alongY ? oz : ox);
  const originV = f32x4.splat(alongX ? oz : alongY ? ox : oy);
  const shearU = f32x4.splat((alongX ? dy : alongY ? dz : dx) * scaleW);
  const shearV = f32x4.splat((alongX ? dz : alongY ? dx : dy) * scaleW);

  const zero = f32x4.splat(0);
  const lanes = scratch;
  const bottom = stack;
  let top = bottom;
  let nearest = reach;
  let found = false;
  let next = root;

  while (true) {
    if ((next & 1) == 0) {
      // Test four boxes.
      const enter = f32x4.pmax(
        f32x4.pmax(slab(next + nearX, originX, scaleX), slab(next + nearY, originY, scaleY)),
        f32x4.pmax(slab(next + nearZ, originZ, scaleZ), zero),
      );
      const leave = f32x4.pmin(
        f32x4.pmin(slab(next + (nearX ^ 16), originX, scaleX), slab(next + (nearY ^ 16), originY, scaleY)),
        f32x4.pmin(slab(next + (nearZ ^ 16), originZ, scaleZ), f32x4.splat(nearest)),
      );
      let entered = i32x4.bitmask(f32x4.le(enter, f32x4.mul(leave, f32x4.splat(FAR_MARGIN))));
      if (entered != 0) {
        // Go on with the nearest, and stack the others so that the nearer come off first.
        const node = next;
        let lane = (<usize>ctz(entered)) << 2;
        next = load<u32>(node + lane, CHILDREN);
        entered &= entered - 1;
        if (entered == 0) continue;
        v128.store(lanes, enter);
        let nextDistance = load<u32>(lanes + lane);
        const siblings = top;
        do {
          lane = (<usize>ctz(entered)) << 2;
          const child = <usize>load<u32>(node + lane, CHILDREN);
          // Floats that are not negative compare as their bits do.
          const distance = load<u32>(lanes + lane);
          const isNearer = distance < nextDistance;
          const farther =
            ((<u64>select<u32>(nextDistance, distance, isNearer)) << 32) |
            (<u64>select<usize>(next, child, isNearer));
          next = select<usize>(child, next, isNearer);
          nextDistance = select<u32>(distance, nextDistance, isNearer);
          let place = top;
          for (; place > siblings && load<u64>(place - 8) < farther; place -= 8)
            store<u64>(place, load<u64>(place - 8));
          store<u64>(place, farther);
          top += 8;
          entered &= entered - 1;
        } while (entered != 0);
        continue;
      }
    } else {
      // Test four triangles, sheared so that the ray is the w axis.
      const a = next - 1,
        b = a + VERTEX,
        c = b + VERTEX;
      const aw = f32x4.sub(v128.load(a + axisW), originW);
      const bw = f32x4.sub(v128.load(b + axisW), originW);
      const cw = f32x4.sub(v128.load(c + axisW), originW);
      const au = sheared(a + axisU, originU, aw, shearU),
        av = sheared(a + axisV, originV, aw, shearV);
      const bu = sheared(b + axisU, originU, bw, shearU),
        bv = sheared(b + axisV, originV, bw, shearV);
      const cu = sheared(c + axisU, originU, cw, shearU),
        cv = sheared(c + axisV, originV, cw, shearV);
      const weightA = edge(bu, bv, cu, cv),
        weightB = edge(cu, cv, au, av),
        weightC = edge(au, av, bu, bv);
      const least = f32x4.pmin(weightA, f32x4.pmin(weightB, weightC));
      const most = f32x4.pmax(weightA, f32x4.pmax(weightB, weightC));
      const inside = v128.and(
        v128.or(f32x4.ge(least, zero), f32x4.le(most, zero)),
        f32x4.ne(f32x4.add(least, most), zero),
      );
      if (v128.any_true(inside)) {
        const share = f32x4.div(f32x4.splat(1), f32x4.add(weightA, f32x4.add(weightB, weightC)));
        const depth = f32x4.add(
          f32x4.mul(weightA, aw),
          f32x4.add(f32x4.mul(weightB, bw), f32x4.mul(weightC, cw)),
        );
        const distances = f32x4.mul(f32x4.mul(depth, share), f32x4.splat(scaleW));
        const inReach = v128.and(f32x4.gt(distances, zero), f32x4.lt(distances, f32x4.splat(nearest)));
        const isOther = i32x4.ne(v128.load(a, TRIANGLES), i32x4.splat(skipped));
        const fromBehind = f32x4.gt(f32x4.mul(share, f32x4.splat(scaleW)), zero);
        const leaving = v128.and(fromBehind, v128.load(a, SURFACES));
        let hits = i32x4.bitmask(v128.andnot(v128.and(inside, v128.and(inReach, isOther)), leaving));
        if (hits != 0) {
          if (anyHit) return true;
          v128.store(lanes, distances);
          v128.store(lanes, f32x4.mul(weightB, share), 16);
          v128.store(lanes, f32x4.mul(weightC, share), 32);
          for (; hits != 0; hits &= hits - 1) {
            const lane = (<usize>ctz(hits)) << 2;
            if (load<f32>(lanes + lane) >= nearest) continue;
            hitDistance = nearest = load<f32>(lanes + lane);
            hitLane = a + lane;
            hitU = load<f32>(lanes + lane, 16);
            hitV = load<f32>(lanes + lane, 32);
          }
          found = true;
        }
      }
    }
    // Take the next box off the stack that is not behind the nearest hit.
    do {
      if (top == bottom) return found;
      top -= 8;
    } while (load<f32>(top, 4) > nearest * FAR_MARGIN);
    next = load<u32>(top);
  }
}
