using System.Diagnostics;
using Isomer.Engine;
using Isomer.Modeling;

namespace Isomer.Constraints;

/// <summary>Loads a presolved model into a kernel.</summary>
/// <remarks>
/// The bound of a narrowed variable is no fact, so posting may read bounds only to choose between sound encodings.
/// </remarks>
internal static class ModelPosting
{
    public static Encoding Post(Kernel kernel, Model model, CancellationToken cancellation = default)
    {
        var encoding = new Encoding(kernel.Store, model);
        var exclusions = new ExclusionCliques(kernel);
        var logic = new LogicPosting(kernel, encoding, exclusions);
        var linears = new LinearPosting(kernel, encoding);
        var globals = new GlobalPosting(kernel, encoding, linears);
        var scheduling = new SchedulingPosting(kernel, encoding, linears);
        var floats = new FloatPosting(kernel, encoding, model);
        foreach (var constraint in model.Constraints)
        {
            cancellation.ThrowIfCancellationRequested();
            switch (constraint)
            {
                case Linear linear: linears.Post(linear); break;
                case Clause clause: logic.Post(clause); break;
                case Parity parity: logic.Post(parity); break;
                case Membership membership: logic.Post(membership, model.Domains[membership.Operand.Variable]); break;
                case Arithmetic arithmetic: globals.Post(arithmetic); break;
                case Maximum maximum: globals.Post(maximum); break;
                case Element element: globals.Post(element); break;
                case AllDifferent distinct: globals.Post(distinct); break;
                case Cardinality cardinality: globals.Post(cardinality); break;
                case Circuit circuit: globals.Post(circuit); break;
                case Cumulative cumulative: scheduling.Post(cumulative); break;
                case Lex lex: kernel.Add(new LexOrder(encoding.Views(lex.Left), encoding.Views(lex.Right), lex.IsStrict)); break;
                case Table table: TableClauses.Post(kernel, encoding.Views(table.Operands), table.Cells); break;
                case FloatSum sum: floats.Post(sum); break;
                case FloatFunction function: floats.Post(function); break;
                default: throw new UnreachableException();
            }
        }
        globals.Finish();
        exclusions.Finish();
        linears.Finish();
        floats.Finish();
        return encoding;
    }
}
