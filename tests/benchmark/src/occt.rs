//! Open CASCADE as a peer, in a process that `occt.py` or `web/tools/bench.ts` describes.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

use crate::{Result, Skipped, root};

const PACKAGE: &str = "cadquery-ocp-novtk==8.0.1.1.0";

pub struct Occt {
    child: Child,
    jobs: ChildStdin,
    answers: BufReader<ChildStdout>,
}

impl Occt {
    /// Installs it under `target/tools` the first time, since no test needs so large a package.
    pub fn start() -> Result<Self> {
        let folder = root().join("target/tools/occt");
        let (python, installed) = (folder.join("bin/python"), folder.join(PACKAGE));
        if !installed.exists() {
            let ran = |command: &mut Command| command.status().is_ok_and(|it| it.success());
            if !ran(Command::new("python3").args(["-m", "venv"]).arg(&folder))
                || !ran(Command::new(&python).args(["-m", "pip", "install", "--quiet", PACKAGE]))
            {
                return Err(Skipped(format!("{PACKAGE} could not be installed")).into());
            }
            std::fs::write(installed, "")?;
        }
        Self::of(Command::new(python).arg(root().join("tests/benchmark/occt.py")))
    }

    /// Its WebAssembly, in one process with callout's own, which is built first.
    pub fn in_node() -> Result<Self> {
        let web = root().join("web");
        if !Command::new(web.join("build")).status()?.success() {
            return Err("web/build failed".into());
        }
        Self::of(Command::new(web.join("tools/run")).arg("bench"))
    }

    fn of(command: &mut Command) -> Result<Self> {
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let (jobs, answers) = child.stdin.take().zip(child.stdout.take()).ok_or("no pipes")?;
        Ok(Self { child, jobs, answers: BufReader::new(answers) })
    }

    /// In milliseconds.
    pub fn time(&mut self, job: &str, file: &Path, numbers: &[f64]) -> Result<f64> {
        let numbers: Vec<String> = numbers.iter().map(f64::to_string).collect();
        writeln!(self.jobs, "{job}\t{}\t{}", file.display(), numbers.join("\t"))?;
        let mut answer = String::new();
        self.answers.read_line(&mut answer)?;
        Ok(answer.trim().parse().map_err(|_| format!("{job} failed on {}", file.display()))?)
    }
}

impl Drop for Occt {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}
