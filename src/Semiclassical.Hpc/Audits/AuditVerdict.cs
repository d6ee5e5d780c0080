namespace Semiclassical.Hpc;

/// <summary>
/// What an audit says of the order-1 holdings. Distances are those of <see cref="AuditResult.RiskDistanceOf"/>, and allow three standard errors.
/// </summary>
public enum AuditVerdict
{
    /// <summary>The simulation cannot be trusted, or could not be run; the result says why.</summary>
    Unreliable,

    /// <summary>They are within 2% of the true optimum.</summary>
    Close,

    /// <summary>They are more than 2% from it.</summary>
    Far,

    /// <summary>The standard errors are too wide to say; more paths would narrow them.</summary>
    Undecided,
}
