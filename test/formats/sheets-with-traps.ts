/** Made-up sheets that invite a wrong reading, with what each means. The meanings are model-labelled. */
export const SHEETS_WITH_TRAPS = {
  "a question over its answers, with IDs and dates": {
    text: "Respondent ID,Start Date,Name,Rank the workshops,,\n,,Open-Ended Response,Clay,Wood,Metal\n114001,2026-03-01 10:00:00,Ann,1,2,3\n114002,2026-03-01 11:00:00,Bo,2,3,1\n114003,2026-03-02 10:00:00,Cy,3,1,2",
    means: { scores: "1 2 3 / 2 3 1 / 3 1 2" },
  },
  "a column for each person": {
    text: ",Ann,Bo,Cy,Dee\n1st choice,Art,Golf,Band,Art\n2nd choice,Band,Art,Golf,Golf",
    means: { rows: "Ann|Bo|Cy|Dee" },
    options: { frequency: "1,2" },
  },
  "a form with addresses but no names": {
    text: "Timestamp,Email Address,Are any of these choices your own project proposal?,First choice,Second choice\n1/5/2026 10:00:00,a@x.org,No,Art,Band\n1/5/2026 10:01:00,b@x.org,Yes,Golf,Art\n1/5/2026 10:03:00,c@x.org,No,Band,Golf",
    means: { rows: "a@x.org|b@x.org|c@x.org", scores: "1 2 - / 2 - 1 / - 1 2" },
  },
  "a grid of ordinals after many other fields": {
    text: "ID,First Name,Last Name,Email,Organization,Date,Notes,Archery,Canoe,Pickleball\n101,Al,Sm,a@x.org,Troop 1,2023-10-01,bees,First Choice,Second Choice,\n102,Bo,Jo,b@x.org,Troop 2,2023-10-02,,Second Choice,,First Choice\n103,Cy,Ko,c@x.org,Troop 2,2023-10-02,,,First Choice,Second Choice",
    means: { rows: "Al Sm|Bo Jo|Cy Ko", scores: "1 2 - / 2 - 1 / - 1 2" },
  },
  "a form with three answers for each hour": {
    text: "Timestamp,Username,Tue 8:00-9:50 AM,Tue 10:20 AM -12:10 PM,Wed 8:00-9:50 AM\n2018/12/20 4:36:05 PM EST,TA1,Busy,Busy,Fine but not ideal\n2018/12/20 4:45:55 PM EST,TA2,Fine but not ideal,Ideal,Ideal\n2018/12/20 4:59:09 PM EST,TA3,Ideal,Busy,Busy",
    asks: "words",
    options: { words: "Busy:never,Fine but not ideal:1,Ideal:2" },
    means: { rows: "TA1|TA2|TA3", scores: "- - 1 / 1 2 2 / 2 - -" },
  },
  "groups by number": {
    text: "N° Groupe,[Robot],[Piles],[Silo],[Ville]\n0,2,4,1,3\n1,3,4,1,2\n3,1,2,4,3",
    means: { rows: "0|1|3" },
  },
  "nothing but numbers, none twice in a row": {
    text: "1,4,2\n2,5,1\n3,1,4\n4,2,5\n5,3,1\n2,3,4\n1,5,3\n4,1,2\n3,2,5\n5,4,2\n1,2,3\n2,1,4\n4,3,5\n3,5,1",
    asks: "layout",
  },
  "lists between spaces": { text: "s1 p1 p2\ns2 p3 p1\ns3 p2 p3", means: { scores: "1 2 - / 2 - 1 / - 1 2" } },
  "projects called J, N and Y": {
    text: "Student,Choice 1,Choice 2\nS1,J,N\nS2,Y,J\nS3,N,Y",
    means: { scores: "1 2 - / 2 - 1 / - 1 2" },
  },
  "times of day as choices": {
    text: "Parent,First choice,Second choice\nP1,9:00,9:30\nP2,10:00,9:00\nP3,9:30,10:00",
    means: { scores: "1 2 - / 2 - 1 / - 1 2" },
  },
  "numbers with a point": {
    text: "Student,Choice 1,Choice 2\nS1,1.0,2.0\nS2,3.0,1.0\nS3,2.0,3.0",
    capacities: "project,capacity\n1,1\n2,1\n3,2",
    means: { scores: "1 2 - / 2 - 1 / - 1 2", most: "/ 1 1 2" },
  },
  "a grade beside the choices": {
    text: "Roll No,Name,CGPA,Preference 1,Preference 2\n21001,A,8.1,CS,EE\n21002,B,7.4,ME,CS\n21003,C,9.0,EE,ME",
    means: { rows: "A|B|C", scores: "1 2 - / 2 - 1 / - 1 2" },
  },
  "two sizes without headings": {
    text: "Name,1st,2nd\nA,Art,Band\nB,Golf,Art\nC,Band,Golf",
    capacities: "Art;1;2\nBand;0;3\nGolf;1;2",
    asks: "capacityColumns",
  },
  "a code beside a title": {
    text: "Name,1st,2nd\nA,P1,P2\nB,P3,P1\nC,P2,P3",
    capacities:
      "Title,Code,Supervisor,Min students,Max students\nOptics,P1,Dr A,0,2\nHeat,P2,Dr B,1,1\nSound,P3,Dr A,0,3",
    means: { most: "/ 2 1 3", least: "/ 0 1 0" },
  },
  "lower and upper quotas": {
    text: "Name,1st,2nd\nA,P1,P2\nB,P3,P1\nC,P2,P3",
    capacities: "project,lower_quota,upper_quota\nP1,0,2\nP2,1,1\nP3,0,3",
    means: { most: "/ 2 1 3", least: "/ 0 1 0" },
  },
  "minutes and a least age beside the seats": {
    text: "Name,1st,2nd\nA,P1,P2\nB,P3,P1\nC,P2,P3",
    capacities: "Workshop,Length (min),Min age,Seats\nP1,45,8,20\nP2,90,10,12\nP3,60,6,30",
    means: { most: "/ 20 12 30", least: "/" },
  },
  "columns of least and greatest sizes": {
    text: "Club,Min,Max,Ann,Bo,Cy,Dee,Ed\nArt,1,3,5,2,4,1,3\nBand,2,4,1,4,2,5,5",
    means: { most: "3 4 /", least: "1 2 /" },
  },
  "places in the first row": {
    text: ",Art,Band,Golf\nPlätze,2,2,1\nAnn,5,2,4\nBo,1,4,2\nCy,3,3,1\nDee,2,5,1\nEd,4,1,5",
    means: { most: "/ 2 2 1" },
  },
  "a first row on another scale": {
    text: ",Art,Band,Golf\nHelyek,2,2,2\nAnn,50,20,40\nBo,10,40,20\nCy,30,30,15\nDee,25,50,10\nEd,40,10,50",
    asks: "margins",
  },
  "a last row set apart": {
    text: ",Art,Band,Golf\nAnn,5,2,4\nBo,1,4,2\nCy,3,3,1\nDee,2,5,1\nEd,4,1,5\nFay,2,2,5\nGus,1,2,5\n\nFérőhely,3,3,3",
    asks: "margins",
  },
  "sums under a Finnish heading": {
    text: "Nimi,Kassa,Sali,Tiski,Yhteensä\nPia,1,2,3,6\nOlli,4,5,6,15\nRisto,7,8,1,16",
    means: { columns: "Kassa|Sali|Tiski" },
  },
  "means under a Finnish heading": {
    text: "Nimi,Kassa,Sali,Tiski,Keskiarvo\nPia,1,2,3,2\nOlli,4,5,6,5\nRisto,7,8,3,6\nUna,2,2,5,3",
    means: { columns: "Kassa|Sali|Tiski" },
  },
  "a staff number at the end": {
    text: "Name,Cook,Wash,Shop,Personalnummer\nP,1,2,3,88123\nQ,4,5,6,77120\nR,7,8,1,90001",
    means: { columns: "Cook|Wash|Shop" },
  },
  "an ID under a Turkish heading": {
    text: "Ad,Sicil,Kasa,Depo,Raf\nAli,5512,1,2,3\nCan,1098,4,5,6\nEce,7731,7,8,1",
    means: { columns: "Kasa|Depo|Raf" },
  },
  "least and greatest sizes under Finnish headings": {
    text: "Nimi,Kuoro,Judo\nO1,5,9\nO2,8,2\nO3,7,7\nO4,1,6\nVähintään,1,1\nEnintään,3,2",
    means: { most: "/ 3 2", least: "/ 1 1" },
  },
  "a name in two columns under Finnish headings": {
    text: "Etunimi,Sukunimi,Vuoro 1,Vuoro 2,Vuoro 3,Vuoro 4\nA,Aho,1,2,3,4\nA,Oja,4,3,2,2\nB,Aho,2,2,1,5\nB,Oja,3,1,4,4",
    means: { rows: "A Aho|A Oja|B Aho|B Oja" },
  },
  "seniority, which makes the table square": {
    text: "Who,Seniority,Job A,Job B,Job C\nP,3,5,2,8\nQ,9,1,7,4\nR,6,3,3,9\nS,1,8,5,2",
    asks: "ignore",
  },
  "an age under a Turkish heading": {
    text: "Ad,Yaş,Kasa,Depo,Raf\nAli,35,10,22,30\nCan,41,14,25,16\nEce,52,27,18,11",
    asks: "ignore",
  },
  "one mark in each row": { text: "Who,Mon,Tue,Wed\nA,X,,\nB,,x,\nC,,,X", means: { scores: "1 - - / - 1 - / - - 1" } },
  "a poll with a link and counts": {
    text: 'Poll "x"\nhttps://example.org/p\n\n,May 2026,,\n,Mon 4,Tue 5,Wed 6\nAnn,OK,(OK),\nBo,,OK,OK\nCy,(OK),,OK\nCount,1:1:1,1:1:1,2:0:1',
    asks: "words",
    options: { words: "(OK):0.5" },
    means: { scores: "1 0.5 - / - 1 1 / 0.5 - 1" },
  },
  "numbers with words": {
    text: "Name,Rate [A],Rate [B],Rate [C]\nP,5 - Love it,1 - Hate it,3 - Fine\nQ,3 - Fine,3 - Fine,5 - Love it\nR,1 - Hate it,5 - Love it,5 - Love it",
    means: { scores: "5 1 3 / 3 3 5 / 1 5 5" },
  },
  "choices under bare numbers": {
    text: "Name,1,2,3\nA,Art,Band,Golf\nB,Golf,Art,Band\nC,Band,Golf,Art",
    means: { scores: "1 2 3 / 2 3 1 / 3 1 2" },
  },
  "yes and no under bare numbers": {
    text: "Name,1,2,3\nA,yes,no,yes\nB,no,yes,yes\nC,yes,no,no",
    means: { columns: "1|2|3", scores: "1 - 1 / - 1 1 / 1 - -" },
  },
  "an age, and no time": {
    text: "Name,Age,50 Free,50 Back,50 Fly\nA,12,31.20,38.10,NT\nB,11,33.05,1:01.20,36.4\nC,12,30.90,41.00,35.2",
    asks: "words",
    options: { words: "NT:never" },
    means: { scores: "31.2 38.1 - / 33.05 61.2 36.4 / 30.9 41 35.2" },
  },
  "durations in a long table": {
    text: "swimmer,stroke,time\nA,Back,1:02.5\nA,Fly,59.1\nB,Back,1:04.0\nB,Fly,1:00.0",
    means: { scores: "62.5 59.1 / 64 60" },
  },
  "times of day in a long table": {
    text: "nurse,slot,score\nA,9:00,3\nA,10:00,5\nB,9:00,1",
    means: { columns: "9:00|10:00", scores: "3 5 / 1 -" },
  },
  "both coordinates in one cell": {
    text: 'Shop,Location\nS1,"0, 0"\nS2,"0, 1"',
    second: 'Depot,Location\nD1,"0, 0"\nD2,"0, 1"',
    means: { scores: "0 111.19 / 111.19 0" },
  },
  "a population beside the coordinates": {
    text: "city,lat,lng,population\nA,0,0,100\nB,0,1,200",
    second: "depot,lat,lng\nD,0,0\nE,0,1",
    asks: "margins",
  },
  "demands and capacities in one list": {
    text: "name,type,lat,lon,demand,capacity\nA,shop,0,0,3,\nB,shop,0,1,1,\nD,depot,0,0,,2\nE,depot,0,1,,2",
    means: { most: "3 1 / 2 2" },
    options: { by: "type" },
  },
  "totals under a tableau": {
    text: "Transport problem,,,,\n,,To,,\nFrom,D1,D2,D3,Supply\nS1,4,6,8,40\nS2,5,3,7,50\nDemand,20,35,25,\n\nTotal supply,90,,,\nTotal demand,80,,,",
    means: { most: "40 50 / 20 35 25" },
  },
  "yes and no beside the scores": {
    text: "Name,Car,Licence,Job A,Job B,Job C\nP,yes,no,1,2,3\nQ,no,no,4,5,6\nR,yes,yes,7,8,1",
    means: { scores: "1 2 3 / 4 5 6 / 7 8 1" },
  },
  "a Turkish poll with two counts": {
    text: "Ad,Pzt,Sal,Çar,Evet sayısı,Hayır sayısı\nAli,belki,olur,olmaz,1,1\nCan,olur,olur,belki,2,0\nEce,olmaz,olmaz,olur,1,2",
    asks: "words",
    options: { words: "olur:2,belki:1,olmaz:never" },
    means: { columns: "Pzt|Sal|Çar" },
  },
};
