//! The operations of `edit`, in the order they were given. Derived arguments would group them by
//! flag and lose that order.

use arborxml::{Edit, Query};
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};

use super::{EditArgs, QueryFlags};
use crate::report::{PROGRAM, Problem};

struct Flag {
    name: &'static str,
    values: &'static [&'static str],
    help: &'static str,
    /// Makes the edit from the path's query and the values after it.
    build: fn(Query, &[String], &QueryFlags) -> Result<Edit, Problem>,
}

static FLAGS: [Flag; 9] = [
    Flag {
        name: "set",
        values: &["PATH", "VALUE"],
        help: "Set the text of elements or the value of attributes",
        build: |path, rest, _| Ok(Edit::set(path, &rest[0])),
    },
    Flag {
        name: "set-expr",
        values: &["PATH", "EXPR"],
        help: "Set each match to the value that the XPath expression EXPR has there",
        build: |path, rest, flags| Ok(Edit::set_expr(path, flags.compile_quietly(&rest[0])?)),
    },
    Flag {
        name: "delete",
        values: &["PATH"],
        help: "Remove nodes",
        build: |path, _, _| Ok(Edit::delete(path)),
    },
    Flag {
        name: "rename",
        values: &["PATH", "NAME"],
        help: "Rename elements or attributes",
        build: |path, rest, _| Ok(Edit::rename(path, &rest[0])),
    },
    Flag {
        name: "replace",
        values: &["PATH", "REGEX", "WITH"],
        help: "Replace each match of REGEX in the text; $1 in WITH is the first group",
        build: |path, rest, _| Ok(Edit::replace(path, &rest[0], &rest[1])?),
    },
    Flag {
        name: "append",
        values: &["PATH", "XML"],
        help: "Add XML as the last child of elements",
        build: |path, rest, _| Ok(Edit::append(path, &rest[0])),
    },
    Flag {
        name: "before",
        values: &["PATH", "XML"],
        help: "Insert XML before nodes",
        build: |path, rest, _| Ok(Edit::before(path, &rest[0])),
    },
    Flag {
        name: "after",
        values: &["PATH", "XML"],
        help: "Insert XML after nodes",
        build: |path, rest, _| Ok(Edit::after(path, &rest[0])),
    },
    Flag {
        name: "move",
        values: &["PATH", "TO"],
        help: "Move nodes to the end of the element that TO matches",
        build: |path, rest, flags| Ok(Edit::move_to(path, flags.compile_quietly(&rest[0])?)),
    },
];

pub struct Operations(Vec<(&'static Flag, Vec<String>)>);

/// An edit, with what is needed to say that it matched nothing.
pub struct Operation {
    pub flag: &'static str,
    pub path: Query,
    /// Where `--move` puts the nodes.
    pub target: Option<Query>,
    pub edit: Edit,
}

impl Operation {
    /// The operation as a message names it.
    pub fn label(&self) -> String {
        format!("--{} {}", self.flag, self.path)
    }
}

impl Flag {
    fn operation(&self, values: &[String], args: &EditArgs) -> Result<Operation, Problem> {
        // What a query would warn of, `Edit::check` refuses.
        let path = args.query.compile_quietly(&values[0])?;
        let edit = (self.build)(path.clone(), &values[1..], &args.query)?;
        let edit = edit.create(args.create).with_comments(args.with_comments);
        let target = self.values.iter().position(|&name| name == "TO");
        let target = target.map(|place| args.query.compile_quietly(&values[place])).transpose()?;
        let operation = Operation { flag: self.name, path, target, edit };
        for warning in operation.edit.check()? {
            Problem::from(&warning).within(operation.label()).print(PROGRAM);
        }
        Ok(operation)
    }
}

impl Operations {
    /// Compiles the operations and prints their warnings.
    pub fn compile(&self, args: &EditArgs) -> Result<Vec<Operation>, Problem> {
        let compile = |(flag, values): &(&Flag, Vec<String>)| {
            flag.operation(values, args).map_err(|it| it.within(format!("--{}", flag.name)))
        };
        self.0.iter().map(compile).collect()
    }
}

impl Args for Operations {
    fn augment_args(command: Command) -> Command {
        command.args(FLAGS.iter().map(|flag| {
            Arg::new(flag.name)
                .long(flag.name)
                .value_names(flag.values)
                .num_args(flag.values.len())
                .allow_hyphen_values(true)
                .action(ArgAction::Append)
                .help(flag.help)
                .help_heading("Operations, applied in the order given")
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Operations {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut given = Vec::new();
        for flag in &FLAGS {
            let places = matches.indices_of(flag.name).into_iter().flatten();
            let uses = matches.get_occurrences::<String>(flag.name).into_iter().flatten();
            for (place, values) in places.step_by(flag.values.len()).zip(uses) {
                given.push((place, (flag, values.cloned().collect())));
            }
        }
        given.sort_by_key(|(place, _)| *place);
        Ok(Self(given.into_iter().map(|(_, operation)| operation).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}
