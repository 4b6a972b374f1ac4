using DaaMimo.Networks;
using DaaMimo.PowerControl;
using DaaMimo.Precoding;
using DaaMimo.Scenarios;

namespace DaaMimo.Studies;

/// <summary>One drop, ready for its policies.</summary>
internal sealed record PreparedDrop(Scenario Scenario, Network Network, PowerProblem Problem)
{
    public Beams Beams => Problem.Beams;

    public Allocation Allocate(Policy policy) => Policies.Allocate(policy, Problem, Settings.ForPolicies(Scenario));
}
