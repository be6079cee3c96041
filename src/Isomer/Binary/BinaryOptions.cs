namespace Isomer.Binary;

internal sealed record BinaryOptions;
