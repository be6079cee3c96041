using System.Text;
using Isomer.FlatZinc;
using Isomer.Tests.Support;

namespace Isomer.Tests.FlatZinc;

[TestClass]
public sealed class JsonTests
{
    public const string EveryForm = """
        { "solve": { "method": "maximize", "objective": "f", "ann": [
            { "id": "int_search", "args": ["xs", "input_order", "indomain_max", "complete"] }, "restart_none"] },
          "constraints": [
            { "id": "set_eq", "args": ["s", { "set": [[1, 1], [3, 3]] }], "ann": [{ "id": "note", "args": [{ "string": "é \" x" }] }] },
            { "id": "set_card", "args": ["s", "y"] },
            { "id": "int_le_reif", "args": ["x", 3, "b"], "defines": "b" },
            { "id": "bool_clause", "args": [[false], ["b"]] },
            { "id": "float_lin_le", "args": ["weights", ["f", 1.0], 4] } ],
          "arrays": { "xs": { "a": ["x", "y", 7] }, "weights": { "a": [2, 1e0] },
            "none": { "a": [] }, "sets": { "a": ["s", { "set": [] }] } },
          "variables": {
            "x": { "type": "int", "domain": [[1, 1], [3, 4]] }, "y": { "type": "int" }, "z": { "type": "int", "rhs": "x" },
            "b": { "type": "bool", "introduced": true }, "f": { "type": "float", "domain": [[0, 2.5]] },
            "s": { "type": "set of int", "domain": [[1, 3]] } },
          "output": ["xs", "z", "b", "f", "none", "sets"], "version": "1.0" }
        """;

    [TestMethod]
    public void ReadsEveryFormInAnyOrder() => Assert.AreEqual(
        "z=4;b=false;f=1.5;xs=array1d(1..3,[4,2,7]);none=array1d(1..0,[]);sets=array1d(1..2,[{1,3},{}]);",
        Solve.All(EveryForm).Solutions[^1]);

    [TestMethod]
    [DataRow("utf-8", "\r")]
    [DataRow("utf-16", "\r\n")]
    [DataRow("iso-8859-1", "\n")]
    public void ReadsFilesAsPeopleSaveThem(string encodingName, string lineEnd)
    {
        var encoding = Encoding.GetEncoding(encodingName);
        byte[] bytes =
            [.. encoding.GetPreamble(), .. encoding.GetBytes(("% traced\n" + EveryForm).ReplaceLineEndings(lineEnd))];
        Assert.AreEqual(9, FlatZincReader.Read(new MemoryStream(bytes)).Model.Constraints[^1].Line);
    }

    [TestMethod]
    [DataRow("\"set_card\",", "\"set_card\"", 5, "this is not valid JSON")]
    [DataRow("[\"s\", \"y\"]", "[\"s\", \"w\"]", 5, "undefined name 'w'")]
    [DataRow("[\"s\", \"y\"]", "[\"s\", null]", 5, "null is not a value")]
    [DataRow("\"args\": [\"s\", \"y\"]", "\"arguments\": []", 5, "this object has no 'args'")]
    [DataRow("\"type\": \"bool\"", "\"type\": \"truth\"", 13, "'b' has the unknown type 'truth'")]
    [DataRow("[[1, 3]]", "[1, 3]", 14, "a range must be a JSON array of its two ends")]
    [DataRow("\"y\", 7", "\"y\", 99999999999999999999", 9, "too large for 64 bits")]
    [DataRow("\"z\", \"b\"", "\"zz\", \"b\"", 15, "undefined name 'zz'")]
    [DataRow("\"solve\"", "\"goal\"", 1, "the file has no 'solve' section")]
    public void NamesThePlaceAndCauseOfAnError(string right, string wrong, int line, string cause)
    {
        var error = Assert.ThrowsExactly<ModelException>(() => Solve.Read(EveryForm.Replace(right, wrong)));
        Assert.Contains(cause, error.Message);
        Assert.AreEqual(line, error.Line);
    }

    [TestMethod]
    public void RefusesDeepNesting() =>
        Assert.Contains("nested",
            Assert.ThrowsExactly<ModelException>(() => Solve.Read("{\"a\": " + new string('[', 100_000))).Message);
}
