// FlatZinc as an LL(1) grammar. No tree is built: the actions put values on a stack, and each item is handed on as it ends.
// After a change, run regenerate.sh.
parser grammar FlatZincParser;

options { tokenVocab = FlatZincLexer; }

model
    : (predicateItem | declaration | constraintItem)* solveItem EOF
    ;

predicateItem
    : 'predicate' NAME '(' (parameter (',' parameter)*)? ')' annotations ';' {Values.Clear();}
    ;

parameter
    : type ':' NAME annotations
    ;

declaration
    : {BeginItem();} type ':' NAME {PushName();} annotations ('=' expression)? ';' {EndDeclaration();}
    ;

constraintItem
    : {BeginItem();} 'constraint' NAME {PushName();} '(' expressions ')' {Values.CloseList();} annotations ';' {EndConstraint();}
    ;

solveItem
    : {BeginItem();} 'solve' annotations
      ( 'satisfy' ';' {EndSolve(Goal.Satisfy);}
      | 'minimize' expression ';' {EndSolve(Goal.Minimise);}
      | 'maximize' expression ';' {EndSolve(Goal.Maximise);}
      )
    ;

type
    : {declared = default;}
      ('array' '[' indexSet (',' indexSet)* ']' 'of')?
      ('var' {declared.IsVariable = true;})?
      ('set' 'of' {declared.IsSet = true;})?
      ( 'bool' {declared.Base = BaseType.Bool;}
      | 'int'
      | 'float' {declared.Base = BaseType.Float;}
      | literal {TakeDomain();}
      )
    ;

indexSet
    : ('int' {TakeOpenIndexSet();} | literal {TakeIndexSet();})
    ;

annotations
    : {Values.Open();} ('::' expression)* {Values.CloseList();}
    ;

// Leaves its list open, for the caller to close as what it is.
expressions
    : {Values.Open();} (expression (',' expression)*)?
    ;

expression
    : literal
    | 'true' {Values.Push(Value.Bool(true));}
    | 'false' {Values.Push(Value.Bool(false));}
    | STRING_LITERAL {PushString();}
    | '[' expressions ']' {Values.CloseArray();}
    | NAME {PushName();}
      ( '(' expressions ')' {Values.CloseCall();}
      | '[' INTEGER_LITERAL {PushInteger();} ']' {Values.ResolveArrayAccess();}
      | {Values.ResolveName();}
      )
    ;

literal
    : INTEGER_LITERAL {PushInteger();} ('..' INTEGER_LITERAL {PushInteger(); Values.CloseRange();})?
    | FLOAT_LITERAL {PushFloat();} ('..' FLOAT_LITERAL {PushFloat(); Values.CloseFloatRange();})?
    | '{' expressions '}' {Values.CloseSet();}
    ;
