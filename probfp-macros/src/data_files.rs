//! Makes cargo check a crate again when one of its data files changes.
//!
//! Stable Rust has one way to tell cargo of a file, which is to include it, and that reads it whole.
//! So for a large file the compiler includes an empty stand-in. When the compiler is done, the
//! stand-in becomes a link to the real file, whose time of change cargo then sees through it.
//!
//! Each failure errs towards checking again. A stand-in is dated in the future, so the crate is
//! never fresh until the link is made; and without a stand-in, the real file is included.

use crate::diagnostics;
use proc_macro2::{Span, TokenStream};
use quote::quote;
use std::cell::RefCell;
use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{env, io};

/// The largest file that is included itself. Windows may refuse links, so there more files are.
const INCLUDED_BYTES: u64 = if cfg!(unix) { 16 << 20 } else { 256 << 20 };

const YEAR: Duration = Duration::from_secs(365 * 24 * 60 * 60);

thread_local! {
    /// They are dropped as the compiler's thread ends, long after it has included them.
    static STAND_INS: RefCell<Vec<StandIn>> = RefCell::default();
}

/// Cargo rebuilds a crate when a file that it includes changes. The bytes reach no binary.
pub fn dependencies(files: &[PathBuf]) -> TokenStream {
    let include = |path: &PathBuf| match stand_in(path).as_ref().unwrap_or(path).to_str() {
        Some(path) => quote!(
            const _: &[::core::primitive::u8] = ::core::include_bytes!(#path);
        ),
        None => diagnostics::error(
            (Span::call_site(), Span::call_site()),
            &format!("the path of {} must be valid Unicode", path.display()),
        ),
    };
    files.iter().map(include).collect()
}

/// What is included in place of a large file.
fn stand_in(real: &Path) -> Option<PathBuf> {
    if fs::metadata(real).ok()?.len() <= INCLUDED_BYTES {
        return None;
    }
    STAND_INS.with_borrow_mut(|all| {
        if all.iter().all(|known| known.real != real) {
            all.push(StandIn::new(real).ok()?);
        }
        Some(all.iter().find(|known| known.real == real)?.path.clone())
    })
}

struct StandIn {
    path: PathBuf,
    real: PathBuf,
}

impl StandIn {
    fn new(real: &Path) -> io::Result<Self> {
        // Compilers that run at once have other arguments, and one that runs again reuses its name.
        let mut hasher = DefaultHasher::new();
        (real, env::args_os().collect::<Vec<_>>()).hash(&mut hasher);
        let folder = Path::new(env!("OUT_DIR")).join("data-files");
        let path = folder.join(format!("{:016x}", hasher.finish()));
        fs::create_dir_all(folder)?;
        // `create_new` follows no link, so an old one that stays cannot cost the user the file.
        let _ = fs::remove_file(&path);
        File::create_new(&path)?.set_modified(SystemTime::now() + YEAR)?;
        let real = real.to_owned();
        Ok(Self { path, real })
    }
}

impl Drop for StandIn {
    /// If no link can be made, the missing file has the crate checked in every build.
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.path);
        #[cfg(unix)]
        let _ = std::os::unix::fs::symlink(&self.real, &self.path);
        #[cfg(windows)]
        let _ = std::os::windows::fs::symlink_file(&self.real, &self.path);
    }
}
