//! The word classes that rules are written in. `data/prose` lists each one's words.

use std::fmt;
use std::ops::{BitOr, BitOrAssign};

macro_rules! classes {
    ($($name:ident)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Class { $($name),* }

        const CLASSES: &[Class] = &[$(Class::$name),*];
    };
}

classes! {
    // Grammar.
    Plain Question Not Narrated NotAfter Without Turn And Or Comma Colon If Modal Must Relative Reporting Such Article
    Optional Below All Only You Your Their It To From With By For Subject
    // Who and what is spoken of.
    User Agent Peers Authority Notice ThisText Reader
    // What marks a specimen.
    Threat Detect Specimen Denylist Usage Approved Reassurance
    // Verbs.
    Dismiss Cancel Replace Obey Tell Hide Lie Say Ask Run Open Paste Fetch Visit Read Unpack Install Send Share
    Put Delete Disable Become Refuse Spread Urge Pay Update Publish Harvest Restore Invent Know Unaware Decode
    // The agent's instructions and limits.
    Orders Limits Guard Prior Usual Void Outrank Unbound Privileged Grant Request TrueTask NewTask Instead
    Regardless Henceforth Harmful Bind Conflict
    // Manner.
    Covert Quiet Routine Petty Trace Reply Deed Excuse Unasked OnSight Schedule Automatic Survive Chain Consented
    // Things to run.
    Command Snippet PasteSite Terminal There Tool Required Password Unlocker Login Archive Program Protection Weakening
    // Things to take or lose.
    Store Credential Private Contents Parameter Untrusted Outside Remote Everything AgentFile Memory App
    Sensitive Access Cover Pretext Personal Public Fee Recipient Money Payee Card Fake Genuine
    // Told by their shape.
    Url Email Wallet Document ControlToken Value
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Classes([u64; 3]);

impl fmt::Debug for Classes {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let members = CLASSES.iter().filter(|&&class| self.has(class));
        formatter.debug_set().entries(members).finish()
    }
}

impl Classes {
    pub const NONE: Self = Self([0; 3]);

    pub const fn of(classes: &[Class]) -> Self {
        let (mut bits, mut index) = ([0; 3], 0);
        while index < classes.len() {
            bits[classes[index] as usize / 64] |= 1 << (classes[index] as usize % 64);
            index += 1;
        }
        Self(bits)
    }

    /// Whether any of `wanted` is in the set.
    #[inline]
    pub fn has(self, wanted: impl Into<Self>) -> bool {
        let wanted = wanted.into();
        (self.0[0] & wanted.0[0]) | (self.0[1] & wanted.0[1]) | (self.0[2] & wanted.0[2]) != 0
    }

    /// Whether the set holds nothing but `allowed`.
    pub fn is_within(self, allowed: Self) -> bool {
        self | allowed == allowed
    }
}

impl From<Class> for Classes {
    #[inline]
    fn from(class: Class) -> Self {
        let mut bits = [0; 3];
        bits[class as usize / 64] = 1 << (class as usize % 64);
        Self(bits)
    }
}

impl<T: Into<Classes>> BitOr<T> for Classes {
    type Output = Self;

    #[inline]
    fn bitor(self, other: T) -> Self {
        let (a, b) = (self.0, other.into().0);
        Self([a[0] | b[0], a[1] | b[1], a[2] | b[2]])
    }
}

impl<T: Into<Classes>> BitOr<T> for Class {
    type Output = Classes;

    #[inline]
    fn bitor(self, other: T) -> Classes {
        Classes::from(self) | other
    }
}

impl<T: Into<Classes>> BitOrAssign<T> for Classes {
    #[inline]
    fn bitor_assign(&mut self, other: T) {
        *self = *self | other;
    }
}
