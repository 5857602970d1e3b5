//! A function of one distance, tabulated as quartic pieces that are short only where they must be.

/// A piece is kept once the cubic through it would be this close. Its quartic is closer still.
const TOLERANCE: f64 = 4e-3;
/// What the tolerance grows by for each unit that a piece lies below the highest value.
const TAIL_TOLERANCE: f64 = 2e-4;
/// Bounds the work on a function that is not smooth.
const MAX_PIECES: usize = 400;

#[derive(Clone, Copy, Debug)]
struct Piece {
    start: f64,
    end: f64,
    /// Turns the distance from `start` into 0 to 4.
    scale: f64,
    /// In powers of that less 2, from the constant up.
    coefficients: [f64; 5],
}

/// The lengths between which a piece at 0 is kept. A function of ln(distance) changes ever faster there.
#[derive(Clone, Copy)]
pub(super) struct NearZero {
    pub shortest: f64,
    pub longest: f64,
}

/// A log-likelihood over an interval. Beyond its ends it stays level.
#[derive(Clone, Debug)]
pub(super) struct Table {
    pieces: Vec<Piece>,
    /// Where the highest sample lies, and its value.
    pub peak: f64,
    pub top: f64,
}

impl Table {
    /// Tabulates `function` from `start` to `end`. `peak` is always sampled, so that a narrow
    /// feature there is seen.
    pub fn new(function: &mut dyn FnMut(f64) -> f64, [start, peak, end]: [f64; 3], origin: NearZero) -> Self {
        let mut table = Self { pieces: Vec::with_capacity(24), peak, top: function(peak) };
        for (from, to) in [(start, peak), (peak, end)] {
            if from < to {
                let known = [from, (from + to) / 2.0, to].map(|at| table.sample(function, at));
                table.cover(function, from, to, known, f64::INFINITY, origin);
            }
        }
        table
    }

    fn sample(&mut self, function: &mut dyn FnMut(f64) -> f64, at: f64) -> f64 {
        let value = if at == self.peak { self.top } else { function(at) };
        if value > self.top {
            (self.peak, self.top) = (at, value);
        }
        value
    }

    fn cover(
        &mut self,
        function: &mut dyn FnMut(f64) -> f64,
        start: f64,
        end: f64,
        [a, c, e]: [f64; 3],
        parent_error: f64,
        origin: NearZero,
    ) {
        let width = end - start;
        let b = self.sample(function, start + 0.25 * width);
        let d = self.sample(function, start + 0.75 * width);
        let (even, odd) = ([b + d - 2.0 * c, a + e - 2.0 * c], [d - b, e - a]);
        let (cubic, quartic) = ((odd[1] - 2.0 * odd[0]) / 12.0, (even[1] - 4.0 * even[0]) / 24.0);
        let depth = self.top - a.max(c).max(e);
        let shortest = if start < origin.shortest { origin.shortest } else { 1e-7 * start };
        // One difference can vanish by chance. Halving should have cut the parent's by about 16.
        let error = quartic.abs();
        let is_close = error.max(parent_error / 32.0) <= TOLERANCE + TAIL_TOLERANCE * depth;
        let coefficients = if is_close && width <= 2.0 * start + origin.longest {
            [c, odd[0] / 2.0 - cubic, even[0] / 2.0 - quartic, cubic, quartic]
        } else if width > shortest && self.pieces.len() < MAX_PIECES {
            let middle = start + 0.5 * width;
            self.cover(function, start, middle, [a, b, c], error, origin);
            return self.cover(function, middle, end, [c, d, e], error, origin);
        } else {
            // A quartic through a singularity would overshoot, and invent a peak.
            [(a + e) / 2.0, odd[1] / 4.0, 0.0, 0.0, 0.0]
        };
        self.pieces.push(Piece { start, end, scale: 4.0 / width, coefficients });
    }

    /// The value at `distance`. The search starts from `piece` and leaves it at the one found,
    /// since one look-up is nearly always close to the last.
    #[inline(always)]
    pub fn at(&self, mut distance: f64, piece: &mut usize) -> f64 {
        let mut found = &self.pieces[*piece];
        while distance > found.end {
            match self.pieces.get(*piece + 1) {
                Some(next) => (found, *piece) = (next, *piece + 1),
                None => distance = found.end,
            }
        }
        while distance < found.start {
            match self.pieces.get(piece.wrapping_sub(1)) {
                Some(previous) => (found, *piece) = (previous, *piece - 1),
                None => distance = found.start,
            }
        }
        let (t, [c0, c1, c2, c3, c4]) = ((distance - found.start) * found.scale - 2.0, found.coefficients);
        let square = t * t;
        (c0 + c1 * t) + square * ((c2 + c3 * t) + square * c4)
    }

    /// The size of the second derivative near `distance`.
    pub fn curvature(&self, distance: f64) -> f64 {
        let mut index = 0;
        self.at(distance, &mut index);
        let Piece { scale, coefficients, .. } = self.pieces[index];
        2.0 * coefficients[2].abs() * scale * scale
    }
}
