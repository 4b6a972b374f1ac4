using DaaMimo.Files.Binary;
using DaaMimo.PowerControl;
using DaaMimo.Studies.Results;
using static DaaMimo.Studies.SinrProblem;

namespace DaaMimo.Studies.Solving;

/// <summary>Every array of `solve`.</summary>
internal static class SolutionVariables
{
    public static Variable<Solution[]>[] Of(ProblemSet set, Policy policy)
    {
        var chosen = Names.Of(policy);
        return
        [
            Declare("power", [set.Beams], solution => [.. solution.Power]),
            Declare("sinr", [set.Users], solution => [.. solution.Sinr]),
            Declare("gap", [], solution => [solution.Gap ?? double.NaN]),
            Declare("status", [], solution => [(int)solution.Outcome], ValueKind.OneOf<Status>().Choices),
        ];

        Variable<Solution[]> Declare(string name, int[] shape, Func<Solution, double[]> of, string[]? words = null)
        {
            var type = words is null ? EntryType.Real : EntryType.Text;
            var form = new VariableForm(Variables.NameOf(policy, name), type, shape, set.Count) { Words = words ?? [] };
            return new(VariableGroup.Results, form, all => of(all.First(own => own.Policy == chosen)), policy);
        }
    }
}
