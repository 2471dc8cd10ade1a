//! The arguments of `vwafer import`.

use clap::Args;
use std::path::PathBuf;

#[derive(Args)]
#[command(after_help = "\
A redman folder becomes a list of defects for hardware.defects, and an sthal dump becomes an
experiment. The command lists whatever it could not carry over.

Examples:
  vwafer import defects-of-wafer-30 -o wafer30.ron
  vwafer import wafer.xml.gz -o dumped.ron")]
pub struct Import {
    /// What to import: a redman folder of defects or one of its files, or an sthal XML dump of a
    /// chip or a wafer. XML may be gzipped
    pub source: PathBuf,
    /// The RON file to write; its data files go beside it
    #[arg(short, long, value_name = "FILE.ron")]
    pub out: PathBuf,
    /// Replace the --out file and its data files if they exist
    #[arg(long)]
    pub overwrite: bool,
}
