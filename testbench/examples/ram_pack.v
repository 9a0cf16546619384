// 16K of static RAM on the edge connector, which also answers in refresh.
module ram_pack (
    input wire [14:0] a,
    inout wire [7:0] d,
    input wire mreq_n, rd_n, wr_n, rfsh_n,
    output wire ramcs
);
    reg [7:0] cells[0:16383];

    assign ramcs = 1;
    assign d = !mreq_n && a[14] && !(rd_n && rfsh_n) ? cells[a[13:0]] : 8'bz;

    always @(negedge wr_n) if (!mreq_n && a[14]) cells[a[13:0]] <= d;
endmodule
