//! Which part of the world is on screen.

use super::projection::bounds;
use crate::svg::Xy;

/// screen = world × scale + shift.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    pub scale: f64,
    pub shift: Xy,
}

impl Camera {
    /// Shows all the points in a view of this size.
    pub fn fitting(points: impl IntoIterator<Item = Xy>, [width, height]: Xy) -> Self {
        let [low, high] = bounds(points);
        let margin = (0.03 * width.min(1.6 * height)).max(14.0);
        let room = [width, height].map(|length| (length - 2.0 * margin).max(40.0));
        let scale = (room[0] / (high[0] - low[0])).min(room[1] / (high[1] - low[1])).min(0.2);
        Self { scale, shift: [0, 1].map(|axis| margin + room[axis] / 2.0 - scale * (low[axis] + high[axis]) / 2.0) }
    }

    pub fn to_screen(self, world: Xy) -> Xy {
        [0, 1].map(|axis| world[axis] * self.scale + self.shift[axis])
    }

    pub fn to_world(self, screen: Xy) -> Xy {
        [0, 1].map(|axis| (screen[axis] - self.shift[axis]) / self.scale)
    }

    pub fn panned(self, from: Xy, to: Xy) -> Self {
        Self { shift: [0, 1].map(|axis| self.shift[axis] + to[axis] - from[axis]), ..self }
    }

    /// Keeps the point under `anchor` where it is.
    pub fn zoomed(self, factor: f64, anchor: Xy) -> Self {
        let closer = Self { scale: (self.scale * factor).clamp(0.002, 20.0), ..self };
        closer.panned(closer.to_screen(self.to_world(anchor)), anchor)
    }

    pub fn css_shift(self) -> String {
        format!("translate({}px,{}px)", self.shift[0].round(), self.shift[1].round())
    }
}
