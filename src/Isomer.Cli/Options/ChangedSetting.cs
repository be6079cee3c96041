namespace Isomer.Cli;

/// <summary>A setting that is not at its default.</summary>
/// <param name="Setting">The setting.</param>
/// <param name="Value">Its value, as it was given.</param>
/// <param name="Source">The file, the variable or the command line that gave it.</param>
internal sealed record ChangedSetting(Setting Setting, string Value, string Source)
{
    public override string ToString() => $"{Setting.Name} = {Value}, from {Source}";
}
