//! A family that has been placed, stretched, mirrored and truncated.
//!
//! Positions are double-doubles and an interval carries its own width, so that neither a narrow
//! interval nor a point near an end of the support loses relative accuracy.

use super::family::{Family, Point};
use super::special::Tails;
use crate::Wide;
use std::format;
use std::string::String;

/// A difference of two tails that is under this share of them has cancelled too many digits.
const CANCELLATION: f64 = 1.0 / 16.0;
/// Below this, a truncation's probability leaves no room in `f64` for the tails within it.
pub(super) const LEAST_KEPT: f64 = 1e-270;

/// Shorter lengths are subnormal or nearly so, and have lost digits.
const LEAST_LENGTH: f64 = 1e-305;

/// A position with all that is known of it.
#[derive(Clone, Copy, Debug)]
struct Edge {
    at: Wide,
    point: Point,
    tails: Tails,
}

/// The law of ±(origin + scale · Z), given that the bracket lies between `low` and `high`.
#[derive(Clone, Debug)]
pub(super) struct Continuous {
    family: Family,
    sign: f64,
    origin: Wide,
    /// Where z = 1 in a bounded family, and otherwise infinite.
    end: Wide,
    scale: f64,
    low: Edge,
    high: Edge,
    /// The family's mass between `low` and `high`.
    total: f64,
}

/// `to − from`, rounded about once, and never −0.
fn distance(from: Wide, to: Wide) -> f64 {
    (to.hi - from.hi) + (to.lo - from.lo) + 0.0
}

impl Continuous {
    /// An unbounded family with z = 0 at `origin`.
    pub fn located(family: Family, origin: f64, scale: f64) -> Self {
        Self::whole(family, origin, f64::INFINITY, scale)
    }

    /// A bounded family with z = 0 at `origin` and z = 1 at `end`, in either order.
    pub fn spanning(family: Family, origin: f64, end: f64) -> Self {
        let sign = if origin < end { 1.0 } else { -1.0 };
        Self {
            sign,
            ..Self::whole(family, sign * origin, sign * end, (end - origin).abs())
        }
    }

    fn whole(family: Family, origin: f64, end: f64, scale: f64) -> Self {
        let (least, greatest) = family.support();
        let length = greatest * scale;
        let edge = |at: f64, above, below, lower| Edge {
            at: at.into(),
            point: Point {
                above,
                below,
                scale,
            },
            tails: Tails::from_lower(lower),
        };
        Self {
            family,
            sign: 1.0,
            origin: origin.into(),
            end: end.into(),
            scale,
            low: edge(origin + least, least, length, 0.0),
            high: edge(end, length, if greatest == 1.0 { 0.0 } else { length }, 1.0),
            total: 1.0,
        }
    }

    /// Whether the scale and the ends are within the range of `f64`, and the ends well apart.
    pub fn is_representable(&self) -> bool {
        let fits = |edge: &Edge| {
            let is_natural = edge.tails.outer().0 == 0.0;
            (edge.at.hi.is_finite() || edge.point.above.is_infinite())
                && (is_natural || self.family.smooth_radius(edge.point) >= LEAST_LENGTH)
        };
        (LEAST_LENGTH..=f64::MAX).contains(&self.scale)
            && self.origin.hi.is_finite()
            && (self.end.hi.is_finite() || self.family.support().1 > 1.0)
            && fits(&self.low)
            && fits(&self.high)
            && distance(self.low.at, self.high.at) > 1e-20 * self.low.at.hi.abs().min(f64::MAX)
    }

    /// The law of `factor` · X + `offset`.
    pub fn mapped(&self, factor: f64, offset: f64) -> Self {
        let (sign, stretch) = (self.sign * factor.signum(), factor.abs());

        let place = |at: Wide| at * stretch.into() + (sign * offset).into();
        let edge = |edge: Edge| Edge {
            at: place(edge.at),
            point: edge.point.stretched(stretch),
            tails: edge.tails,
        };
        Self {
            sign,
            origin: place(self.origin),
            end: place(self.end),
            scale: self.scale * stretch,
            low: edge(self.low),
            high: edge(self.high),
            ..*self
        }
    }

    /// The probability of `a..b` and the law given it, unless that is empty.
    pub fn truncated(&self, a: f64, b: f64) -> Option<(f64, Self)> {
        let (low, high) = self.clip(a, b)?;
        let total = self.between(&low, &high);
        // A part too light to compute with still belongs to the support.
        let (kept, total) = if total < LEAST_KEPT {
            (0.0, 1.0)
        } else {
            (total / self.total, total)
        };
        Some((
            kept,
            Self {
                low,
                high,
                total,
                ..*self
            },
        ))
    }

    /// The ends of the support, rounded outwards.
    pub fn support(&self) -> (f64, f64) {
        let (low, high) = (self.low.at, self.high.at);
        self.mirror(
            if low.lo < 0.0 {
                low.hi.next_down()
            } else {
                low.hi
            },
            if high.lo > 0.0 {
                high.hi.next_up()
            } else {
                high.hi
            },
        )
    }

    /// The ends of a uniform law, unless rounding them to `f64` would change it noticeably.
    pub fn uniform_range(&self) -> Option<(f64, f64)> {
        let (low, high) = (self.low.at, self.high.at);
        let is_sharp = low.lo.abs() + high.lo.abs() <= 1e-12 * distance(low, high);
        (matches!(self.family, Family::Uniform) && is_sharp).then(|| self.mirror(low.hi, high.hi))
    }

    /// A value on either side of which the density is monotone.
    pub fn turning_point(&self) -> f64 {
        self.sign * (self.origin.hi + self.scale * self.family.turning_point())
    }

    /// Where z = 0, and the distance to z = 1.
    pub fn placement(&self) -> (Wide, f64) {
        (self.origin * self.sign.into(), self.scale)
    }

    /// A text that tells this law from all others. A symmetric family is described without its direction.
    pub fn description(&self) -> String {
        let real = |at: Wide| (self.sign * at.hi + 0.0, self.sign * at.lo + 0.0);
        let in_order = |a: Wide, b: Wide| {
            if self.sign < 0.0 {
                [real(b), real(a)]
            } else {
                [real(a), real(b)]
            }
        };
        let (direction, anchors) = match self.family {
            Family::Normal | Family::Cauchy | Family::Student(_) => (0.0, [real(self.origin); 2]),
            Family::Uniform | Family::Arcsine => (0.0, in_order(self.origin, self.end)),
            _ => (self.sign, [real(self.origin); 2]),
        };
        let ends = in_order(self.low.at, self.high.at)
            .map(|(hi, lo)| (hi, if hi.is_finite() { lo } else { 0.0 }));
        format!(
            "{:?} {direction} {anchors:?} {:?} {ends:?}",
            self.family, self.scale
        )
    }

    pub fn family(&self) -> &Family {
        &self.family
    }

    /// Whether more than a point of `a..b` lies in the support.
    pub fn reaches(&self, a: f64, b: f64) -> bool {
        let (a, b) = self.mirror(a, b);
        let (low, high) = (&self.low.at, &self.high.at);
        a < b && (high.hi - a) + high.lo > 0.0 && (b - low.hi) - low.lo > 0.0
    }

    pub fn mass(&self, a: f64, b: f64) -> f64 {
        match self.clip(a, b) {
            Some((low, high)) => self.between(&low, &high) / self.total,
            None => 0.0,
        }
    }

    /// The density at `x` times `width`.
    pub fn density_times(&self, x: f64, width: f64) -> f64 {
        let at = Wide::exact(self.sign * x);
        if distance(self.low.at, at) >= 0.0 && distance(at, self.high.at) >= 0.0 {
            self.family.density_times(self.point(at), width) / self.total
        } else {
            0.0
        }
    }

    /// The value with these tails.
    pub fn inverse(&self, tails: Tails) -> f64 {
        let (share, side) = tails.swapped_if(self.sign < 0.0).outer();
        let edge = if side < 0.0 { &self.low } else { &self.high };
        let mass = share * self.total;
        let at = if mass <= 1e-5 * edge.tails.outer().0.min(1.0) {
            self.step_inwards(edge, mass, -side)
        } else {
            let tails = Tails {
                lower: edge.tails.lower - side * mass,
                upper: edge.tails.upper + side * mass,
            };
            let point = self.family.inverse(tails, self.scale);
            if point.below < point.above {
                self.end.hi + (self.end.lo - point.below)
            } else {
                self.origin.hi + (self.origin.lo + point.above)
            }
        };
        self.sign * at.clamp(self.low.at.hi, self.high.at.hi) + 0.0
    }

    /// The position that lies a `mass` from `edge`, when that is too little to change its tails.
    fn step_inwards(&self, edge: &Edge, mass: f64, direction: f64) -> f64 {
        if mass <= 0.0 {
            return edge.at.hi;
        }
        let radius = self.family.smooth_radius(edge.point);
        let length = if radius.is_finite() {
            radius
        } else {
            self.scale
        };
        let mut width = 1e-9 * length.min(distance(self.low.at, self.high.at));
        for _ in 0..4 {
            let middle = edge.point.moved(direction * width / 2.0);
            let covered = self.family.density_times(middle, width);
            if covered > 0.0 {
                width *= mass / covered;
            }
        }
        edge.at.hi + (edge.at.lo + direction * width)
    }

    fn mirror(&self, a: f64, b: f64) -> (f64, f64) {
        if self.sign < 0.0 {
            (0.0 - b, 0.0 - a)
        } else {
            (a, b)
        }
    }

    fn point(&self, at: Wide) -> Point {
        Point {
            above: distance(self.origin, at),
            below: distance(at, self.end),
            scale: self.scale,
        }
    }

    fn edge(&self, at: Wide) -> Edge {
        let point = self.point(at);
        Edge {
            at,
            point,
            tails: self.family.tails(point),
        }
    }

    /// The part of `a..b` that lies in the support.
    fn clip(&self, a: f64, b: f64) -> Option<(Edge, Edge)> {
        if !self.reaches(a, b) {
            return None;
        }
        let (a, b) = self.mirror(a, b);
        let (a, b) = (Wide { hi: a, lo: 0.0 }, Wide { hi: b, lo: 0.0 });
        let low = if distance(self.low.at, a) > 0.0 {
            self.edge(a)
        } else {
            self.low
        };
        let high = if distance(b, self.high.at) > 0.0 {
            self.edge(b)
        } else {
            self.high
        };
        Some((low, high))
    }

    /// The family's mass between two edges.
    fn between(&self, low: &Edge, high: &Edge) -> f64 {
        let width = distance(low.at, high.at);
        if let Some(mass) = self.family.closed_mass(low.point, width) {
            return mass;
        }
        let (outer, inner) = if high.tails.lower < low.tails.upper {
            (high.tails.lower, low.tails.lower)
        } else {
            (low.tails.upper, high.tails.upper)
        };
        if outer - inner < CANCELLATION * outer {
            self.integrate(low.point, high.point, width)
        } else {
            outer - inner
        }
    }

    /// Three-point Gauss quadrature, on panels far narrower than the distance to a singularity.
    fn integrate(&self, low: Point, high: Point, width: f64) -> f64 {
        const NODE: f64 = 0.774_596_669_241_483_4;
        if width > 0.0 && width < LEAST_LENGTH && low.scale < 1e280 {
            const ZOOM: f64 = (1_u128 << 80) as f64;
            return self.integrate(low.stretched(ZOOM), high.stretched(ZOOM), width * ZOOM);
        }
        let half = width / 2.0;
        let middle = Point {
            above: low.above + half,
            below: high.below + half,
            scale: low.scale,
        };
        if width > 0.03 * self.family.smooth_radius(middle) && width > 1e-320 {
            return self.integrate(low, middle, half) + self.integrate(middle, high, half);
        }
        let at = |node: f64| self.family.density_times(middle.moved(node * half), width);
        (5.0 * (at(-NODE) + at(NODE)) + 8.0 * at(0.0)) / 18.0
    }
}
