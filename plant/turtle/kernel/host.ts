// What the kernel asks of JavaScript, whose functions must give the same bits to both turtles.

export declare function cos(radians: f64): f64;
export declare function sin(radians: f64): f64;
/** Turns the pose at this address. */
export declare function aim(pose: usize, index: i32, offset: i32): void;
/** Gives the row of tissues that the pen has next. */
export declare function changeTissue(row: u32, index: i32, value: f64): u32;
