//! A small crate, which the tests change to show what the listing of its items notices.

mod private {
    #[derive(Clone, Debug, Default)]
    #[non_exhaustive]
    pub struct Open {
        pub count: u32,
    }
}

pub use private::Open;

pub const LIMIT: usize = 4;

pub struct Closed {
    pub name: String,
}

pub struct Opaque(u8);

#[non_exhaustive]
pub enum Growing {
    Plain,
    Rate { hz: f64 },
}

pub enum Fixed {
    Top,
    Bottom,
}

impl Closed {
    pub fn title(&self, _prefix: &str) -> &str {
        &self.name
    }

    pub fn rename(&mut self, _name: impl Into<String>) {}
}

impl From<u8> for Opaque {
    fn from(_: u8) -> Self {
        Self(Default::default())
    }
}

pub const fn double(_number: u32) -> u64 {
    2
}

#[doc(hidden)]
pub fn internal() {}
