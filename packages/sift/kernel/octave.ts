/** The size of an octave's planes, which are f32. */
@unmanaged
export class Octave {
  width: usize;
  height: usize;
  /** Bytes from one row to the next. */
  stride: usize;
  /** The gradient of the level at hand: its lengths, and its directions in turns. */
  lengths: usize;
  turns: usize;
  /** f32: a Gaussian window's weights for the columns and for the rows around one frame. */
  columnWeights: usize;
  rowWeights: usize;
}

/** A frame in the pixels of its octave. */
@unmanaged
export class Frame {
  x: f64;
  y: f64;
  scale: f64;
  /** The angle in turns from 0 to 1, and its cosine and sine. */
  turn: f64;
  cos: f64;
  sin: f64;
}
