//! Refuses what Rhai would read otherwise than an engineer: `2^3` and `-x**2`.

use std::sync::{Arc, Mutex, PoisonError};

use rhai::{AST, Engine, OptimizationLevel, Position, Token};

use super::failure::place;
use crate::io::error::{Error, Result, Source};

pub fn compile(source: &Arc<Source>) -> Result<AST> {
    let tokens = Arc::new(Mutex::new(Vec::new()));
    let seen = tokens.clone();
    let mut parser = Engine::new_raw();
    parser
        .set_optimization_level(OptimizationLevel::None)
        .set_max_expr_depths(128, 128)
        .set_max_functions(4096)
        .disable_symbol("eval");
    #[expect(deprecated, reason = "Rhai marks this hook as deprecated to say that it may change")]
    parser.on_parse_token(move |token, position, _| {
        seen.lock().unwrap_or_else(PoisonError::into_inner).push((token.clone(), position));
        match token {
            // Rhai reserves the word without using it, and a law's parameters need it as a key.
            Token::Reserved(word) if word.as_str() == "default" => Token::Identifier(word),
            token => token,
        }
    });
    let mut ast = parser.compile(&source.text).map_err(|cause| {
        let end = source.place(source.text.trim_end().len()..source.text.trim_end().len());
        let cure = match cause.0.to_string() {
            text if text.contains("'{'") || text.contains("'}'") || text.contains("';'") => {
                "check the brackets and semicolons here and above; a map is written #{ key: value }"
            }
            _ => {
                "check the syntax here; numbers take a decimal point, and text takes straight \
                 double quotes"
            }
        };
        Error::input(cause.0.to_string()).at(&place(source, cause.1).unwrap_or(end)).cure(cure)
    })?;
    check(source, &tokens.lock().unwrap_or_else(PoisonError::into_inner))?;
    ast.set_source(source.name.as_str());
    Ok(ast)
}

fn check(source: &Arc<Source>, tokens: &[(Token, Position)]) -> Result<()> {
    for (index, (token, position)) in tokens.iter().enumerate() {
        let rest = &tokens[index + 1..];
        let after_minus = match token {
            Token::XOr | Token::XOrAssign => {
                return Err(Error::input("`^` is not a power in Rhai")
                    .at(place(source, *position).as_ref())
                    .cure("write `**`, as in `2 ** 3`"));
            }
            Token::UnaryMinus => after_operand(rest),
            Token::IntegerConstant(x) if *x < 0 => rest.first(),
            Token::FloatConstant(x) if x.0.is_sign_negative() => rest.first(),
            _ => None,
        };
        if let Some((Token::PowerOf, _)) = after_minus {
            return Err(Error::input("Rhai would take this minus sign before the power")
                .at(place(source, *position).as_ref())
                .cure("say which you mean: `-(x ** 2)` or `(-x) ** 2`"));
        }
    }
    Ok(())
}

/// The token that follows one operand, with its calls, indices and fields.
fn after_operand(tokens: &[(Token, Position)]) -> Option<&(Token, Position)> {
    let (mut depth, mut expects_name) = (0_usize, true);
    tokens.iter().find(|(token, _)| {
        match token {
            Token::LeftParen | Token::LeftBracket => depth += 1,
            Token::RightParen | Token::RightBracket if depth > 0 => depth -= 1,
            _ if depth > 0 => {}
            Token::Period | Token::DoubleColon => {
                expects_name = true;
                return false;
            }
            Token::Unit => {}
            _ if !expects_name => return true,
            _ => {}
        }
        expects_name = false;
        false
    })
}
