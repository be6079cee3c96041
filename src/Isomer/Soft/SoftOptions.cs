namespace Isomer.Soft;

internal sealed record SoftOptions;
