//! Standard error that may be closed.
//!
//! These macros stand in for the standard ones in the whole crate. Those panic when no one reads
//! standard error, which would end a run for the sake of a warning.

macro_rules! eprint {
    ($($part:tt)*) => {
        _ = std::io::Write::write_fmt(&mut std::io::stderr(), format_args!($($part)*))
    };
}

macro_rules! eprintln {
    ($($part:tt)*) => {
        eprint!("{}\n", format_args!($($part)*))
    };
}
