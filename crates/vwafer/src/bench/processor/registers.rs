//! The processor's registers, by the names that gdb gives them.

use crate::bench::bad_argument;
use crate::error::Result;
use vwafer_epp::Spr;
use vwafer_input::unknown;

#[derive(Clone, Copy)]
pub enum Register {
    General(usize),
    ProgramCounter,
    Condition,
    Special(Spr),
}

const NAMED: [(&str, Register); 17] = [
    ("pc", Register::ProgramCounter),
    ("cr", Register::Condition),
    ("msr", Register::Special(Spr::Msr)),
    ("lr", Register::Special(Spr::Lr)),
    ("ctr", Register::Special(Spr::Ctr)),
    ("xer", Register::Special(Spr::Xer)),
    ("srr0", Register::Special(Spr::Srr0)),
    ("srr1", Register::Special(Spr::Srr1)),
    ("esr", Register::Special(Spr::Esr)),
    ("tbl", Register::Special(Spr::Tbl)),
    ("tbu", Register::Special(Spr::Tbu)),
    ("dec", Register::Special(Spr::Dec)),
    ("decar", Register::Special(Spr::Decar)),
    ("tcr", Register::Special(Spr::Tcr)),
    ("tsr", Register::Special(Spr::Tsr)),
    ("gout", Register::Special(Spr::Gout)),
    ("goe", Register::Special(Spr::Goe)),
];

impl Register {
    pub fn named(name: &str) -> Result<Self> {
        let general = (0..32).find(|number| name == format!("r{number}")).map(Self::General);
        let other = NAMED.iter().find(|entry| entry.0 == name).map(|entry| entry.1);
        general.or(other).ok_or_else(|| {
            let known = ["r0 to r31"].into_iter().chain(NAMED.map(|entry| entry.0));
            bad_argument("name", unknown("register", name, known))
        })
    }
}
