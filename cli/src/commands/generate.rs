//! `arborxml generate`

use arborxml::generate::Schemas;

use crate::args::GenerateArgs;
use crate::report::{Problem, Status};
use crate::stdout::Stdout;

pub fn run(args: &GenerateArgs) -> Result<Status, Problem> {
    let options = args.code.options()?.local_times(args.local_times);
    let schemas = Schemas::open(&args.schemas);
    let schemas = schemas.map(|schemas| args.root.iter().fold(schemas, Schemas::root));
    let error = match schemas.and_then(|schemas| schemas.to_rust_with(&options)) {
        Ok(code) => {
            let mut stdout = Stdout::new();
            stdout.print(code);
            return stdout.finish(Status::Done);
        }
        Err(error) => error,
    };
    // The fault may be in a file that a schema refers to.
    let Some(file) = error.file().map(|file| file.display().to_string()) else {
        return Err(error.into());
    };
    Problem::from(error).without_hint_of_flags().print(&file);
    Ok(Status::Failed)
}
