//! `arborxml infer`

use arborxml::ParseOptions;
use arborxml::infer::Model;

use crate::args::InferArgs;
use crate::batch::Batch;
use crate::inputs::Access;
use crate::inputs::kind::Kind;
use crate::report::{PROGRAM, Problem, Status};
use crate::task::Task;

pub fn run(args: &InferArgs) -> Result<Status, Problem> {
    let options = args.code.options()?;
    let mut batch = Batch::new(&args.common, Access::Read(Kind::Xml), ParseOptions::new())?;
    let mut model = Model::new();
    let learn = |task: &mut Task<'_>| {
        let mut sample = Model::new();
        task.for_each_document(|_, document| {
            sample.learn(document);
            Ok(())
        })?;
        Ok(sample)
    };
    batch.run(learn, |sample| model.merge(&sample))?;
    model.warnings().iter().for_each(|warning| Problem::from(warning).print(PROGRAM));
    batch.stdout.print(model.to_rust_with(&options));
    batch.finish(false)
}
