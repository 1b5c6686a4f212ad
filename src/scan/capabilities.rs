//! Sums facts up as what a package reaches.

use super::mask::Mask;
use crate::model::Capabilities;
use crate::rules::Context;

pub(super) fn of(_cx: &Context, _mask: &Mask) -> Capabilities {
    Capabilities::default()
}
